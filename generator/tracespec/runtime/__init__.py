"""What generated packages run on. They import `v1` alone; its neighbours are private."""
