"""Private: market figures, after M. Poetzsch, "Anwendungsbaustein Energiedatenanalyse" (2025, CC BY 4.0)."""
