format: 1
scenario: valley.yaml
mode: lp
grid:
  town.cap.limit: [0 t, 2 t]
