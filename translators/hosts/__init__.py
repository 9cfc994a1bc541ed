"""The languages that hold XPath: files in, sites out."""
