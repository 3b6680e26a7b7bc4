"""What can be asked of a plan: rules, the sets that they name, their kinds and their shapes."""
