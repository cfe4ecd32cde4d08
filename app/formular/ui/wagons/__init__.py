"""The wagons, one wagon with what is under it, and the stock of wheelsets."""
