<?xml version="1.0" encoding="UTF-8"?>
<!-- A cookbook as a web page, with three mistakes left in for xlint to find. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html"/>

  <xsl:template match="cookbook">
    <html>
      <h1><xsl:value-of select="title"/></h1>
      <xsl:apply-templates select="recipe"/>
    </html>
  </xsl:template>

  <xsl:template match="recipe">
    <h2><xsl:value-of select="title"/></h2>
    <xsl:choose>
      <xsl:when test="method/bake">Needs an oven</xsl:when>
      <xsl:when test="method/bake[steam]">Needs a steam oven</xsl:when>
      <xsl:otherwise>No oven needed</xsl:otherwise>
    </xsl:choose>
    <xsl:if test="@course = 'starter' and @course = 'dessert'">A small plate</xsl:if>
    <xsl:if test="@serves > 6">Feeds a crowd</xsl:if>
    <ul><xsl:apply-templates select="ingredient"/></ul>
  </xsl:template>

  <xsl:template match="ingredient">
    <li>
      <xsl:value-of select="amount"/>
      <xsl:value-of select="."/>
      <xsl:if test="@optional = 'yes'"> (optional)</xsl:if>
    </li>
  </xsl:template>
</xsl:stylesheet>
