"""A dataset as people read it: the data card, the plots and the page."""
