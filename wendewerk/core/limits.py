"""Limits on the size of input, far above real use. Larger input is refused before it costs time or memory."""

MAX_STEPS = 2_000_000
MAX_COMPONENTS = 5_000
MAX_COMPONENT_STEPS = 100_000_000
MAX_DATA_FILE_BYTES = 500_000_000
MAX_SCENARIO_FILE_BYTES = 5_000_000
MAX_YAML_DEPTH = 30
MAX_YAML_NODES = 500_000
MAX_EXTENDS_DEPTH = 20
