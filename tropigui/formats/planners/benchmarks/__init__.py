"""The formats of scheduling research: PSPLIB and ProGen/max."""
