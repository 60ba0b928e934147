"""The Gantt chart and the graph as PNG, SVG and PDF, on the clipboard and on paper."""
