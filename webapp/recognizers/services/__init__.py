"""What the screens, the API, the commands and the jobs all call."""
