// What the pointer does to the charts: the read-out, zoom and pan.

const MOST_READ_OUT = 10, LEAST_DRAG = 5, DEEPEST_ZOOM = 1e-7;

function valueText(axis, value, figures) {
  return axis.labels?.[Math.round(value)] ?? `${rounded(value, figures)} ${axis.units}`;
}

// The point of a series that is nearest to a column of pixels, or with `row` to one pixel.
function nearest(chart, series, column, row) {
  let best = {distance: Infinity};
  series.x.forEach((x, k) => {
    const y = series.y[k], up = row === undefined ? 0 : chart.y.pixel(y) - row;
    const distance = Math.hypot(chart.x.pixel(x) - column, up);
    if (x !== null && y !== null && distance < best.distance) best = {distance, series, x, y};
  });
  return best;
}

function clearReadOut(chart) {
  chart.overlay.replaceChildren();
  chart.readOut.replaceChildren();
}

function readPoints(chart, [column, row], addLine) {
  const {x, y} = chart.panel, away = point => Math.abs(chart.y.pixel(point.y) - row);
  const scattered = chart.panel.series.some(series => series.mark in DOT_WIDTHS);
  const read = chart.shown.filter(series => !(scattered && series.unlisted));
  let points = read.map(series => nearest(chart, series, column, scattered ? row : undefined));
  if (!points.length) return;
  if (points.length > MOST_READ_OUT)
    points = points.sort((a, b) => away(a) - away(b)).slice(0, MOST_READ_OUT);
  const closest = points.reduce((a, b) => b.distance < a.distance ? b : a);
  if (scattered) points = points.filter(point => point.distance === closest.distance);
  addLine().append(`${x.title}: ${valueText(x, closest.x, 6)}`);
  for (const point of points) {
    const elsewhere = point.x === closest.x ? '' : ` at ${valueText(x, point.x, 6)}`;
    const name = point.series.name || y.title;
    addKey(addLine(), point.series, `${name}: ${valueText(y, point.y, 5)}${elsewhere}`);
    const [cx, cy] = [chart.x.pixel(point.x), chart.y.pixel(point.y)];
    addSvg(chart.overlay, 'circle', {cx, cy, r: 3.5, fill: point.series.colour, stroke: '#fff'});
  }
}

function showReadOut(chart, [column, row]) {
  const {x, y, series: [{mark}]} = chart.panel, at = chart.x.value(column);
  const addLine = () => addHtml(chart.readOut, 'div');
  if (mark === 'areas' || mark === 'paths') {
    addLine().append(`${valueText(x, at, 4)}, ${valueText(y, chart.y.value(row), 4)}`);
  } else if (mark === 'spans') {
    addLine().append(`${x.title}: ${valueText(x, at, 6)}`);
    for (const series of chart.shown)
      if (series.x.some((from, k) => from !== null && from <= at && at < (series.x[k + 1] ?? from)))
        addKey(addLine(), series, series.name);
  } else if (chart.shown.length) {
    readPoints(chart, [column, row], addLine);
  }
  const width = chart.readOut.offsetWidth, toTheLeft = column > chart.frame.width / 2;
  chart.readOut.style.left = `${Math.max(0, toTheLeft ? column - width : column + 36)}px`;
  chart.readOut.style.top = `${row + 40}px`;
}

function follow(chart, charts) {
  const {svg, panel} = chart;
  const group = panel.linked ? charts.filter(other => other.panel.linked) : [chart];
  const rising = pair => pair.sort((a, b) => a - b);
  let drag = null;

  const placeOf = event => {
    const corner = svg.getBoundingClientRect(), {x, y, width, height} = chart.frame;
    return [Math.min(Math.max(event.clientX - corner.left, x), x + width),
            Math.min(Math.max(event.clientY - corner.top, y), y + height)];
  };
  const look = view => group.forEach(each => {
    each.view = view;
    each.draw();
  });
  const pan = ([column, row]) => {
    const moved = (scale, by) => scale.range.map(value => scale.value(scale.pixel(value) - by));
    look({x: moved(drag.x, column - drag.from[0]), y: moved(drag.y, row - drag.from[1])});
  };
  const markChoice = ([column, row]) => {
    const [left, right] = rising([drag.from[0], column]);
    const [top, bottom] = panel.trueShape ? rising([drag.from[1], row]) : [0, svg.clientHeight];
    addSvg(chart.overlay, 'path', {class: 'choice', d: `M${left} ${top}H${right}V${bottom}H${left}`});
  };

  svg.onpointerdown = event => {
    if (event.button !== 0) return;
    drag = {from: placeOf(event), pans: event.shiftKey, x: chart.x, y: chart.y};
    if (event.isTrusted) svg.setPointerCapture(event.pointerId);
  };
  svg.onpointermove = event => {
    const place = placeOf(event);
    group.forEach(clearReadOut);
    if (drag) return drag.pans ? pan(place) : markChoice(place);
    for (const each of panel.trueShape ? [] : group)
      addSvg(each.overlay, 'path', {class: 'cursor', d: `M${place[0]} 0V${svg.clientHeight}`});
    showReadOut(chart, place);
  };
  svg.onpointerup = event => {
    const [column, row] = placeOf(event), ended = drag;
    drag = null;
    if (!ended || ended.pans || Math.abs(column - ended.from[0]) < LEAST_DRAG) return;
    const x = rising([ended.from[0], column].map(chart.x.value));
    if (x[1] - x[0] > DEEPEST_ZOOM * Math.abs(x[1]))
      look({x, y: rising([ended.from[1], row].map(chart.y.value))});
  };
  svg.onpointerleave = svg.onpointercancel = () => {
    drag = null;
    group.forEach(clearReadOut);
  };
  svg.ondblclick = chart.whole.onclick = () => look({});
}

const charts = JSON.parse(document.getElementById('panels').textContent)
    .map(panel => new Chart(document.querySelectorAll('.panels')[panel.part], panel));
for (const chart of charts) {
  chart.draw();
  follow(chart, charts);
}
window.onresize = window.onbeforeprint = () => charts.forEach(chart => chart.draw());
