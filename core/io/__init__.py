"""Tables, workbooks, XML, archives, coordinates and safe writing. It knows nothing of levees."""
