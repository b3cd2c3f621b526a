"""The config of a build: its keys and limits, where its values come from, and the grid."""
