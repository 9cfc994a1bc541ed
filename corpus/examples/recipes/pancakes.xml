<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE cookbook SYSTEM "recipes.dtd">
<cookbook>
  <title>Sunday mornings</title>
  <recipe serves="4" course="dessert">
    <title>Pancakes</title>
    <ingredient amount="200 g">flour</ingredient>
    <ingredient amount="2">eggs</ingredient>
    <ingredient amount="400 ml">milk</ingredient>
    <ingredient optional="yes">lemon</ingredient>
    <method>
      <mix>Whisk until smooth.</mix>
      <fry>A minute on each side.</fry>
    </method>
  </recipe>
</cookbook>
