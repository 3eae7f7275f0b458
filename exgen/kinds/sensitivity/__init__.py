"""What an optimal tableau says about changes to the data: prices, ranges and a new variable."""
