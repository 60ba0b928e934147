"""MS Project's XML in both directions, and `.mpp` through MPXJ."""
