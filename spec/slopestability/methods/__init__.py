"""What is no equation of the SRS: geometry, its checks, the legacy reader and the drawing."""
