"""What every layer needs: errors, limits, translation, cancellation and compiled kernels."""
