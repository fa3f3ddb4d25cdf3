"""Private: the plots behind `wendewerk.plot`."""
