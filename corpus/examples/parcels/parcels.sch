<?xml version="1.0" encoding="UTF-8"?>
<!-- A carrier's rules for a shipment, with three mistakes left in for xlint to find. -->
<schema xmlns="http://purl.oclc.org/dsdl/schematron">
  <let name="heaviest" value="30"/>

  <pattern id="parcels">
    <rule context="parcel">
      <assert test="@kg &lt;= $heaviest">A parcel weighs at most 30 kg.</assert>
      <report test="normalize-space(address) = ''">The address is blank.</report>
    </rule>
    <rule context="parcel[@express = 'true']">
      <assert test="phone">An express parcel has a phone number.</assert>
    </rule>
  </pattern>

  <pattern id="dangerous-goods">
    <rule context="parcel[@by = 'air']">
      <assert test="not(batery)">Batteries do not fly.</assert>
    </rule>
    <rule context="parcel[battery]">
      <assert test="@by = 'road' or 'sea'">Batteries go by road or by sea.</assert>
      <assert test="count(battery) &lt;= 2">A parcel holds at most two batteries.</assert>
    </rule>
  </pattern>
</schema>
