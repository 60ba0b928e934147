"""Other planners' files.

A reader only fills in a `model.Source`, of which `convert` makes the plan. A writer spells what
`exporting` works out and, for a plan that came from its format, merges that into the file.
"""
