// The still picture's onload handler: `this` is the image. SliderPage writes the elements, and joins
// these lines into one, so comments stand on lines of their own.
const stage = this.parentNode;
const hint = stage.nextElementSibling;
const controls = hint.nextElementSibling;
const inputs = [...controls.querySelectorAll('input')];
const numbers = (name) => controls.dataset[name].split(' ').map(Number);
const [left, top, width, height] = numbers('area');
const { digits, size } = controls.dataset;
const readouts = controls.dataset.readouts.split('|');

const add = (parent, tag, attributes) => {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  return parent.appendChild(element);
};

// Undoes Polyline.encode.
const points = (text) => {
  const at = (pair) => (digits.indexOf(pair[0]) * 64 + digits.indexOf(pair[1])) / 4095;
  const point = (code) => [left + width * at(code), top + height * at(code.slice(2))];
  return (text.match(/..../g) ?? []).map(point).join(' ');
};

// Browsers load the image again when a cell is moved.
stage.querySelector('svg')?.remove();
const svg = add(stage, 'svg', {
  viewBox: '0 0 ' + size,
  'aria-hidden': true,
  style: 'position:absolute;left:0;top:0;width:100%;height:100%',
});

// Covers the still picture's heading and curves.
const [heading] = numbers('top');
add(svg, 'rect', { x: left - 2, y: heading, width: '100%', height: top - heading, fill: '#fff' });
add(svg, 'rect', { x: left + 0.5, y: top - 1, width: width + 3, height: height + 0.5, fill: '#fff' });
numbers('grid').forEach((y) => add(svg, 'path', { d: `M${left + 0.5} ${y}h${width}`, stroke: '#ebebeb' }));
const readout = add(svg, 'text', { x: left, y: top - 12, fill: '#222', 'font-size': 16 });

const position = () => inputs.reduce((cell, input) => cell * (+input.max + 1) + +input.value, 0);
const line = ({ colour, dashes }, more) =>
  add(svg, 'polyline', { fill: 'none', stroke: colour, 'stroke-dasharray': dashes, 'stroke-linejoin': 'round', ...more });
const series = [...controls.querySelectorAll('[data-curves]')].map(({ dataset }) => {
  const curves = dataset.curves.split(',');
  // Where the curve began stays in view, faintly, for comparison.
  line(dataset, { points: points(curves[position()]), opacity: 0.25, 'stroke-width': 1.2 });
  return { curves, moving: line(dataset, { 'stroke-width': 2 }) };
});

const draw = () => {
  const cell = position();
  series.forEach(({ curves, moving }) => moving.setAttribute('points', points(curves[cell])));
  readout.textContent = readouts[cell];
  inputs.forEach((input) => {
    const label = input.dataset.labels.split('|')[input.value];
    input.nextElementSibling.textContent = label;
    input.setAttribute('aria-valuetext', label + '; ' + readouts[cell]);
  });
};

controls.oninput = draw;
hint.hidden = true;
controls.style.display = 'block';
draw();
