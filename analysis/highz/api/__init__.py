"""What computes. Its public names are those of the package highz."""
