# This workflow's own config. The module sees none of it.
places: 3
