"""What each command does, in a file of its name, and the steps that the commands share."""
