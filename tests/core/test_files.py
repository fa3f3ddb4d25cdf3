import pytest
from samples.small_scenarios import refused

from wendewerk.core.files import replacing


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    target = tmp_path / "kept.txt"
    target.write_text("old")

    def write(error):
        with replacing(target) as temporary:
            temporary.write_text("half")
            raise error

    with refused("No space"):
        write(OSError(28, "No space left"))
    with pytest.raises(KeyboardInterrupt):
        write(KeyboardInterrupt())
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
