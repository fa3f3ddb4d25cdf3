"""Private: the dynamic-tariff study of M. J. Löffler (version 1.2, 2025), on any data."""
