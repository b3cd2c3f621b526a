"""The rules of models against chance: the tables, the finding and the plots of `analyze`."""
