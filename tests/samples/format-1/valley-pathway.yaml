format: 1
scenario: valley.yaml
years:
  2030: {}
  2040: {town.cap.limit: 0 t}
