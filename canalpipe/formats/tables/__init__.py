"""One reader from lines to a table, and a file for each thing that a table can mean."""
