"""Files in and out. `registry` maps each extension to its reader and writer."""
