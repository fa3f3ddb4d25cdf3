// The flow diagram: buses are upright lines, and each component is a box with an arrow to each of its buses.

import { svg } from "./dom.js";

const GAP = 176, BOX = 138, HEIGHT = 34, ROW = 42, TOP = 30, TIP = 8, LETTERS = 19;
const shortened = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);
const busAt = (bus) => (bus + 1) * GAP;

function arrows(box, buses) {
  const left = box.gap * GAP + (GAP - BOX) / 2;
  return [-1, 1].flatMap((side) => {
    const joints = box.joints.filter((joint) => (joint.bus >= box.gap ? 1 : -1) === side);
    return joints.map((joint, number) => {
      const y = TOP + box.row * ROW + HEIGHT / 2 + (number - (joints.length - 1) / 2) * 10;
      const [near, far, colour] = [side > 0 ? left + BOX : left, busAt(joint.bus) - side * 2, buses[joint.bus].colour];
      const tip = (x, way) => svg("path", { d: `M${x},${y}l${-way * TIP},-4.5v9z`, fill: colour });
      return svg("g", {}, svg("path", { d: `M${near},${y}H${far}`, stroke: colour, "stroke-width": 1.8 }),
        joint.feeds && tip(far, side), joint.draws && tip(near, -side), svg("circle", { cx: busAt(joint.bus), cy: y, r: 3.5, fill: colour }));
    });
  });
}

export function drawSketch({ buses, boxes, rows }, chosen, problem, choose) {
  const width = Math.max(buses.length * GAP + 60, ...boxes.map((box) => (box.gap + 1) * GAP));
  const height = TOP + rows * ROW + 4;
  const lines = buses.map((bus, at) => svg("g", {},
    svg("path", { d: `M${busAt(at)},${TOP - 8}V${height}`, stroke: bus.colour, "stroke-width": 4 }),
    svg("text", { class: "bus", x: busAt(at), y: 14 }, shortened(bus.label, LETTERS))));
  const shapes = boxes.map((box) => svg("g", {
    class: `box${box.name === chosen ? " chosen" : ""}${problem.startsWith(`${box.name}.`) ? " faulty" : ""}`,
    transform: `translate(${box.gap * GAP + (GAP - BOX) / 2},${TOP + box.row * ROW})`,
    role: "button", tabindex: 0, "aria-label": box.name,
    click: () => choose(box.name),
    keydown: (event) => ["Enter", " "].includes(event.key) && (event.preventDefault(), choose(box.name)),
  }, svg("title", {}, box.name),
  svg("rect", { class: "frame", width: BOX, height: HEIGHT, rx: 4 }),
  svg("rect", { x: 1, y: 1, width: 5, height: HEIGHT - 2, rx: 2, fill: box.colour }),
  svg("text", { x: 10, y: 15, textLength: box.label.length > 16 && BOX - 14, lengthAdjust: "spacingAndGlyphs" }, shortened(box.label, LETTERS + 3)),
  svg("text", { class: "detail", x: 10, y: 28 }, shortened(box.detail, LETTERS + 3))));
  const picture = svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "group", "aria-label": "Flow diagram" },
    lines, boxes.flatMap((box) => arrows(box, buses)), shapes);
  Object.assign(picture.style, { minWidth: `${0.7 * width}px`, maxWidth: `${1.15 * width}px` });
  return picture;
}
