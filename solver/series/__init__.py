"""Meter, price and weather exports, as downloaded, turned into a value for each real hour."""
