// A chart over time on a canvas. It knows nothing of the page around it.

const HOUR = 3600e3;
const MARGIN = { left: 54, right: 10, top: 22, bottom: 22 };
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

const digits = (value) => (value + 0).toLocaleString("en-GB", { maximumSignificantDigits: 4 });

/** The steps of a run, on the clock of its own zone, whatever the reader's is. */
class Axis {
  constructor(data) {
    Object.assign(this, data);
  }

  /** Hours from the start to a step's start. The last step may be shorter than the others. */
  elapsed(step) {
    return Math.min(step * this.stepHours, this.hours);
  }

  /** A date whose UTC fields read as the local clock. */
  clock(step) {
    const [, offset] = this.offsets.findLast(([first]) => first <= step);
    return new Date(Math.round(this.start + this.elapsed(step) * HOUR + offset));
  }

  stamp(step) {
    return this.clock(step).toISOString().slice(0, 16).replace("T", " ");
  }

  /** At most `most` steps at which an hour, a day, a month or a year begins, with their labels. */
  ticks(from, to, most) {
    const day = (date) => `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
    const time = (date) => (date % (24 * HOUR) ? date.toISOString().slice(11, 16) : day(date));
    const month = (date) => (date.getUTCMonth() ? MONTHS[date.getUTCMonth()] : `${date.getUTCFullYear()}`);
    const scales = [
      ...[0.25, 1, 3, 6, 12].map((n) => [n, (date) => Math.floor(date / HOUR / n), time]),
      ...[1, 2, 7, 14].map((n) => [24 * n, (date) => Math.floor((date / HOUR / 24 + 3) / n), day]),
      ...[1, 2, 3, 6, 12, 24, 60, 240].map((n) => [
        730 * n,
        (date) => Math.floor((date.getUTCFullYear() * 12 + date.getUTCMonth()) / n),
        month,
      ]),
    ];
    const span = (to - from) * this.stepHours;
    const [hours, period, label] = scales.find(([length]) => span / length <= most) ?? scales.at(-1);
    const ticks = [];
    let last = period(new Date(this.clock(from) - Math.min(this.stepHours, hours) * HOUR));
    for (let step = from; step < to; step++) {
      const date = this.clock(step);
      if (period(date) > last) ticks.push([step, label(date)]);
      last = Math.max(last, period(date));
    }
    return ticks;
  }
}

class Chart {
  /** Each line has `label`, `colour` and `values`. `zoom(from, to)` is called when the reader picks a period. */
  constructor(figure, lines, axis, zoom) {
    Object.assign(this, { figure, lines, axis, style: figure.dataset.style, unit: figure.dataset.unit });
    this.canvas = figure.querySelector("canvas");
    // Levels and sums have a value at each edge of a step; everything else is a mean over it.
    this.atEdges = this.style === "level" || this.style === "cumulated";
    for (const line of lines) {
      if (this.style === "level") line.values = [line.start, ...line.values];
      if (this.style === "cumulated") {
        let sum = 0;
        const hours = (step) => axis.elapsed(step + 1) - axis.elapsed(step);
        line.values = [0, ...Array.from(line.values, (value, step) => (sum += value * hours(step)))];
      }
    }
    this.addLegend();
    this.listen(zoom);
  }

  addLegend() {
    const legend = this.figure.querySelector(".legend");
    for (const line of this.lines) {
      const [item, swatch] = [document.createElement("span"), document.createElement("i")];
      swatch.style.background = line.colour;
      line.readout = document.createElement("b");
      item.append(swatch, `${line.label} `, line.readout);
      legend.append(item);
    }
  }

  listen(zoom) {
    const share = (event) => Math.min(Math.max((event.offsetX - MARGIN.left) / this.width, 0), 1);
    const at = (event) => this.from + share(event) * (this.to - this.from);
    const point = (event) => this.point(Math.min(Math.floor(at(event)), this.to - 1), this.anchor);
    const leave = () => {
      this.anchor = undefined;
      this.point();
    };
    this.canvas.onpointerdown = (event) => {
      [this.anchor, this.anchorX] = [at(event), event.offsetX];
      this.canvas.setPointerCapture(event.pointerId);
      point(event);
    };
    this.canvas.onpointermove = point;
    this.canvas.onpointerup = (event) => {
      const ends = [this.anchor, at(event)];
      const dragged = this.anchor !== undefined && Math.abs(event.offsetX - this.anchorX) > 6;
      this.anchor = undefined;
      if (dragged) zoom(Math.floor(Math.min(...ends)), Math.ceil(Math.max(...ends)));
    };
    this.canvas.onpointercancel = leave;
    this.canvas.onpointerleave = (event) => event.pointerType === "mouse" && leave();
    this.canvas.ondblclick = () => zoom(0, this.axis.steps);
  }

  /** The unit in which a value reads best, and its size. */
  scaled(size) {
    const ladder = size ? this.axis.units[this.unit] : undefined;
    return ladder ? (ladder.findLast(([, scale]) => size >= scale) ?? ladder[0]) : [this.unit, 1];
  }

  /** Shapes as lists of [step, value]. Many steps become a stack's means, or a line's least and most. */
  shapes() {
    const { from, to } = this;
    let size = Math.ceil((to - from) / this.width);
    const perDay = 24 / this.axis.stepHours;
    if (this.style === "stack" && size > 2 && Number.isInteger(perDay)) size = Math.ceil(size / perDay) * perDay;
    this.meanHours = this.style === "stack" && size > 1 ? size * this.axis.stepHours : 0;
    const bins = [];
    for (let step = from; step < to; step += size) bins.push([step, Math.min(step + size, to)]);
    if (this.style !== "stack") {
      return this.lines.map(({ colour, values }) => ({
        colour,
        points: bins.flatMap(([a, b]) => {
          if (this.atEdges && size === 1) return [[a, values[a]], [b, values[b]]];
          const part = values.slice(a, b + this.atEdges);
          const ends = [Math.min(...part), Math.max(...part)];
          if (part[0] > part.at(-1)) ends.reverse();
          return [[a, ends[0]], [b, ends[1]]];
        }),
      }));
    }
    return [Math.max, Math.min].flatMap((side) => {
      const tops = bins.map(() => 0);
      const layers = this.lines.map(({ colour, values }) => {
        const points = bins.flatMap(([a, b], bin) => {
          for (let step = a; step < b; step++) tops[bin] += side(values[step], 0) / (b - a);
          return [[a, tops[bin]], [b, tops[bin]]];
        });
        return { colour, points: [[from, 0], ...points, [to, 0]] };
      });
      return layers.reverse();
    });
  }

  draw(from, to) {
    const { canvas } = this;
    const ratio = window.devicePixelRatio;
    [canvas.width, canvas.height] = [canvas.clientWidth * ratio, canvas.clientHeight * ratio];
    const width = Math.max(canvas.clientWidth - MARGIN.left - MARGIN.right, 1);
    Object.assign(this, { from, to, width, height: canvas.clientHeight - MARGIN.top - MARGIN.bottom });
    const shapes = this.shapes();
    let [low, high] = [0, 0];
    for (const [, value] of shapes.flatMap((shape) => shape.points)) {
      if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
    }
    if (low === high) high = 1;
    const y = (value) => MARGIN.top + (this.height * (high - value)) / (high - low);
    const pen = canvas.getContext("2d", { willReadFrequently: true });
    pen.scale(ratio, ratio);
    this.drawAxes(pen, low, high, y);
    Object.assign(pen, { lineWidth: 1.3, lineJoin: "round" });
    for (const { colour, points } of shapes) {
      pen.beginPath();
      for (const [step, value] of points) pen.lineTo(this.x(step), y(value));
      pen.fillStyle = pen.strokeStyle = colour;
      if (this.style === "stack") pen.fill();
      else pen.stroke();
    }
    pen.fillStyle = "#566170";
    pen.fillRect(MARGIN.left, y(0) - 0.5, width, 1);
    this.picture = pen.getImageData(0, 0, canvas.width, canvas.height);
    this.point();
  }

  x(step) {
    return MARGIN.left + (this.width * (step - this.from)) / (this.to - this.from);
  }

  drawAxes(pen, low, high, y) {
    const [unit, scale] = this.scaled(Math.max(high, -low));
    const rough = (high - low) / (this.height / 28);
    const power = 10 ** Math.floor(Math.log10(rough));
    const gap = power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.999);
    const write = (text, left, top, textAlign) => {
      Object.assign(pen, { textAlign, fillStyle: "#566170" }).fillText(text, left, top);
      pen.fillStyle = "#e6e9ee";
    };
    Object.assign(pen, { font: "12px system-ui, sans-serif", textBaseline: "middle" });
    write(unit + (this.meanHours ? `, means over ${digits(this.meanHours)} h` : ""), 0, 7, "left");
    for (let count = Math.ceil(low / gap); count * gap <= high; count++) {
      write(digits((count * gap) / scale), MARGIN.left - 6, y(count * gap), "right");
      pen.fillRect(MARGIN.left, y(count * gap) - 0.5, this.width, 1);
    }
    for (const [step, label] of this.axis.ticks(this.from, this.to, Math.max(this.width / 60, 2))) {
      write(label, this.x(step), MARGIN.top + this.height + 13, "center");
      pen.fillRect(this.x(step) - 0.5, MARGIN.top, 1, this.height + 4);
    }
  }

  /** Mark a step and show its values; with `anchor`, mark all from there. */
  point(step, anchor) {
    const pen = this.canvas.getContext("2d");
    pen.putImageData(this.picture, 0, 0);
    for (const { values, readout } of this.lines) {
      const value = values[step + this.atEdges];
      const [unit, scale] = this.scaled(Math.abs(value));
      readout.textContent = step === undefined ? "" : `${digits(value / scale)} ${unit}`;
    }
    if (step === undefined) return;
    const [left, right] = [this.x(Math.min(step, anchor ?? step)), this.x(Math.max(step + 1, anchor ?? step))];
    pen.fillStyle = right - left > 3 ? "#1c253026" : "#1c2530";
    pen.fillRect(left, MARGIN.top, Math.max(right - left, 1), this.height);
    Object.assign(pen, { textAlign: "right", fillStyle: "#1c2530" });
    pen.fillText(this.axis.stamp(step + this.atEdges), MARGIN.left + this.width, 7);
  }
}
