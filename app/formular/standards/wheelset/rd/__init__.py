"""The repair of freight wheelsets by РД ВНИИЖТ 27.05.01-2017, "the RD". Bare clause numbers here are its."""
