"""What a Gantt chart shows and where its parts lie, with no widget."""
