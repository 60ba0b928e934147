"""The one table of a task's columns: stated, computed and the user's own. It is free of Qt.

The sheet, the inspector, print, the exports and the JSON all read it.
"""
