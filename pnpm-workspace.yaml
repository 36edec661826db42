packages:
  - packages/*
  - protocols
