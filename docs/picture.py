"""Draw the picture of the README: python docs/picture.py"""

import io
from pathlib import Path

from PIL import Image

import wendewerk as ww

figure = ww.plot.sankey(ww.simulate(ww.load("germany-2050"))).figure
drawn = io.BytesIO()
figure.savefig(drawn, format="png", dpi=120)
# A palette keeps the file small.
picture = Image.open(drawn).convert("RGB").quantize(256, Image.Quantize.FASTOCTREE)
picture.save(Path(__file__).parent / "images" / "germany-2050.png", optimize=True)
