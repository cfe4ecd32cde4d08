"""What people do: register, inspect, sign, schedule, back up."""
