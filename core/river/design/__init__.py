"""Design conditions: the design table, stage records and the design flood."""
