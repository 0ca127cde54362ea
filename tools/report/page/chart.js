// Draws one panel of the sheet (tools/report/sheet.h), at any zoom.
'use strict';

const MARGIN = {left: 62, right: 14, top: 6, bottom: 42};
const MOST_DOTS = 60;
const DOT_WIDTHS = {scatter: 3.6, beads: 8, rings: 13};

function addHtml(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function addSvg(parent, tag, attributes = {}, text = '') {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text;
  return parent.appendChild(made);
}

function addKey(parent, series, text) {
  addHtml(parent, 'i', {className: series.mark}).style.color = series.colour;
  parent.append(text);
}

const rounded = (value, figures) => String(Number(value.toPrecision(figures)));

// Between an axis's values and the pixels from `start` to `end`.
function scaleOf(axis, range, start, end) {
  const [warp, unwarp] = axis.logarithmic ? [Math.log, Math.exp] : [Number, Number];
  const [low, high] = range.map(warp);
  return {
    range,
    pixel: value => start + (end - start) * (warp(value) - low) / (high - low),
    value: pixel => unwarp(low + (high - low) * (pixel - start) / (end - start)),
  };
}

function ticksOf(axis, [least, most], wanted, leastStep) {
  const decades = axis.logarithmic ? Math.log10(most / least) : 0;
  const counting = [...Array(32).keys()];
  let values;
  if (axis.labels) {
    const stride = Math.ceil((most - least) / (2 * wanted));
    values = [...axis.labels.keys()].filter(k => k % stride === 0);
  } else if (decades >= 1) {
    const first = Math.floor(Math.log10(least)), stride = Math.ceil(decades / wanted);
    const leads = decades < 3 ? [1, 2, 5] : [1];
    values = counting.flatMap(k => leads.map(lead => lead * 10 ** (first + k * stride)));
  } else {
    const rough = (most - least) / wanted, power = 10 ** Math.floor(Math.log10(rough));
    const lead = [[7, 10], [3.2, 5], [1.4, 2], [0, 1]].find(([from]) => rough / power > from);
    const step = Math.max(leastStep, power * (lead?.[1] ?? 1));
    values = counting.map(k => (Math.ceil(least / step) + k) * step);
  }
  return values.filter(value => value >= least && value <= most)
      .map(value => [value, axis.labels ? axis.labels[value] : rounded(value, 10)]);
}

class Chart {
  constructor(parent, panel) {
    this.panel = panel;
    this.figure = addHtml(parent, 'figure', {id: panel.key});
    addHtml(this.figure, 'figcaption', {textContent: panel.title});
    this.whole = addHtml(this.figure, 'button', {className: 'whole', textContent: 'Show all'});
    this.addLegend();
    this.svg = addSvg(this.figure, 'svg', {role: 'img', 'aria-label': panel.title});
    this.readOut = addHtml(this.figure, 'output');
    this.view = {};  // the ranges that the reader has chosen
  }

  addLegend() {
    const legend = addHtml(this.figure, 'div', {className: 'legend'}), all = this.panel.series;
    for (const series of all.filter(each => all.length > 1 && each.name && !each.unlisted)) {
      const button = addHtml(legend, 'button');
      addKey(button, series, series.name);
      button.onclick = () => {
        series.hidden = !series.hidden;
        button.setAttribute('aria-pressed', !series.hidden);
        this.draw();
      };
    }
  }

  get shown() {
    return this.panel.series.filter(series => !series.hidden);
  }

  // The range of y that fits what is in view.
  fittedRange([from, to]) {
    const {y, series: all} = this.panel;
    if (y.labels || y.logarithmic || (!this.view.x && this.shown.length === all.length))
      return y.range;
    let least = Infinity, most = -Infinity;
    for (const series of this.shown)
      series.y.forEach((value, k) => {
        if (value === null || series.x[k] < from || series.x[k] > to) return;
        least = Math.min(least, value, series.mark === 'bars' ? 0 : value);
        most = Math.max(most, value, series.mark === 'bars' ? 0 : value);
      });
    const margin = 0.06 * (most - least);
    return most > least ? [least - margin, most + margin] : y.range;
  }

  ranges(width, height) {
    const x = this.view.x ?? this.panel.x.range;
    if (!this.panel.trueShape) return [x, this.fittedRange(x)];
    const y = this.view.y ?? this.panel.y.range;
    const perPixel = Math.max((x[1] - x[0]) / width, (y[1] - y[0]) / height);
    const about = ([low, high], size) => [-1, 1].map(s => (low + high + s * perPixel * size) / 2);
    return [about(x, width), about(y, height)];
  }

  draw() {
    const {top} = MARGIN, {inset, range} = this.panel.y;
    const longNumbers = range.some(value => Math.abs(value) >= 1e5);
    const left = inset ? MARGIN.right : MARGIN.left + (longNumbers ? 20 : 0);
    const size = this.svg.getBoundingClientRect();
    const width = Math.max(size.width - left - MARGIN.right, 50);
    const height = Math.max(size.height - top - MARGIN.bottom, 50);
    const [xRange, yRange] = this.ranges(width, height);
    this.frame = {x: left, y: top, width, height};
    this.x = scaleOf(this.panel.x, xRange, left, left + width);
    this.y = scaleOf(this.panel.y, yRange, top + height, top);
    this.svg.replaceChildren();
    this.drawAxes();
    const inside =
        addSvg(this.svg, 'svg', {...this.frame, viewBox: `${left} ${top} ${width} ${height}`});
    this.shown.forEach((series, place) => this.drawSeries(inside, series, place));
    this.overlay = addSvg(inside, 'g');
    addSvg(this.svg, 'rect', {...this.frame, class: 'frame'});
    this.whole.hidden = !this.view.x;
  }

  drawAxes() {
    const {svg, panel, frame: {x, y, width, height}} = this;
    const leastStep = panel.series[0].mark === 'bars' ? 1 : 0;
    for (const [value, text] of ticksOf(panel.x, this.x.range, width / 80, leastStep)) {
      addSvg(svg, 'path', {class: 'grid', d: `M${this.x.pixel(value)} ${y}v${height}`});
      addSvg(svg, 'text', {x: this.x.pixel(value), y: y + height + 16}, text);
    }
    for (const [value, text] of ticksOf(panel.y, this.y.range, panel.y.labels ? 8 : 5, 0)) {
      addSvg(svg, 'path', {class: 'grid', d: `M${x} ${this.y.pixel(value)}h${width}`});
      addSvg(svg, 'text', panel.y.inset ? {class: 'inset', x: x + 8, y: this.y.pixel(value) - 9}
                                        : {class: 'left', x: x - 6, y: this.y.pixel(value) + 4}, text);
    }
    const title = axis => axis.units ? `${axis.title} (${axis.units})` : axis.title;
    const upright = `translate(11 ${y + height / 2}) rotate(-90)`;
    addSvg(svg, 'text', {class: 'title', x: x + width / 2, y: y + height + 35}, title(panel.x));
    addSvg(svg, 'text', {class: 'title', transform: upright}, title(panel.y));
  }

  drawSeries(parent, series, place) {
    const {mark, colour} = series;
    const points = series.x.map((x, k) => x === null || series.y[k] === null
        ? null : [this.x.pixel(x), this.y.pixel(series.y[k])]);
    const look = {class: 'trace', fill: 'none', stroke: colour, 'stroke-width': 1.6};
    let piece = ([x, y], k) => `${points[k - 1] ? 'L' : 'M'}${x.toFixed(1)} ${y.toFixed(1)}`;
    if (mark === 'bars') {
      const count = this.shown.length, width = 0.8 * (this.x.pixel(1) - this.x.pixel(0)) / count;
      piece = ([x, y]) =>
          `M${x + (place - count / 2) * width} ${y}V${this.y.pixel(0)}h${width}V${y}`;
      look.stroke = 'none';
    }
    if (mark === 'rings') {
      const r = DOT_WIDTHS.rings / 2;
      piece = ([x, y]) => `M${x - r} ${y}a${r} ${r} 0 0 0 ${2 * r} 0a${r} ${r} 0 0 0 ${-2 * r} 0`;
    } else if (mark in DOT_WIDTHS) {
      piece = ([x, y]) => `M${x.toFixed(1)} ${y.toFixed(1)}h0`;
      Object.assign(look, {'stroke-width': DOT_WIDTHS[mark], 'stroke-linecap': 'round'});
    }
    if (mark === 'bars' || mark === 'areas') look.fill = colour;
    if (mark === 'areas' || mark === 'paths') look['stroke-width'] = 0.7;
    if (mark === 'spans') look['stroke-width'] = 0.6 * (this.y.pixel(0) - this.y.pixel(1));
    if (mark === 'dashes') look['stroke-dasharray'] = '6 4';
    addSvg(parent, 'path', {...look, d: points.map((at, k) => at ? piece(at, k) : '').join('')});
    if (mark === 'dots' && points.length <= MOST_DOTS)
      for (const [cx, cy] of points.filter(Boolean))
        addSvg(parent, 'circle', {cx, cy, r: 2.8, fill: colour});
  }
}
