// The page is built from elements and text nodes only, so that no id is ever read as markup.
const byId = (id) => document.getElementById(id);

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

function button(className, text, onClick) {
  const made = element('button', className, text);
  made.type = 'button';
  made.addEventListener('click', onClick);
  return made;
}

// A long name is in two parts, of which only the first is cut where room is short.
function fitted(made, name) {
  const [, head, tail] = name.match(/^(.{9,})((?:\P{M}\p{M}*){8})$/su) ?? [name, name, ''];
  made.replaceChildren(element('span', '', head), element('span', '', tail));
  made.title = name;
  made.dir = 'auto';
  return made;
}

const nodeButton = (node) => fitted(button('node id', '', () => openDetail(node)), node.label);

// The reader's choices are kept with the browser's history, so that Back finds them as they were.
const choices = { ...history.state?.choices };

function remember(key, value) {
  choices[key] = value;
  history.replaceState({ ...history.state, choices }, '');
}

addEventListener('hashchange', () => history.replaceState({ ...history.state, choices }, ''));

// Scores that are as close as their accuracy tie.
const rankAmong = (scores, score, metric) => 1 + scores.filter((other) => other > score * (1 + 2 * metric.accuracy)).length;

// A line of a ranking, with a bar for its share of the highest score.
// An estimate has its interval, and a ~ if that meets the one above, so that it may belong higher.
function rankedLine(label, score, scores, metric, colour, interval = null, above = null) {
  const bar = element('div', 'bar');
  bar.style.width = `${(100 * score) / scores[0] || 0}%`;
  bar.style.background = colour;
  return element('li', 'place',
    element('span', 'rank', `${interval && above && interval[1] >= above[0] ? '~' : ''}${rankAmong(scores, score, metric)}`),
    label,
    element('span', '', formatScore(score), ...(interval ? [element('span', 'interval muted', formatInterval(interval))] : [])),
    element('div', 'track', bar));
}

function figures(labelsAndValues) {
  return labelsAndValues.map(([label, value]) => element('div', '', element('dt', '', label), element('dd', '', value)));
}

// Fills a place with a button for each metric, and chooses the one that tells nodes apart best.
function metricSwitch(place, offered, onChoice, preferred = 'betweenness') {
  const buttons = offered.map((metric, index) => button('', metric.title, () => {
    remember(place.id, index);
    choose(index);
  }));
  function choose(chosen) {
    buttons.forEach((each, index) => each.setAttribute('aria-pressed', index === chosen));
    onChoice(chosen);
  }
  place.append(element('div', 'switch', ...buttons));
  const usual = Math.max(0, offered.findIndex((metric) => metric.name.startsWith(preferred)));
  choose(choices[place.id] < offered.length ? choices[place.id] : usual);
}

function svgElement(tag, attributes) {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

// A line without axes, from the time `start` to the last frame. A score holds until the next point.
function sparkline(points, start) {
  const shown = points.filter(([end]) => end >= start);
  const scores = shown.map(([, score]) => score).filter((score) => score !== null);
  const low = Math.min(...scores);
  const range = Math.max(...scores) - low;
  const steps = shown.map(([end, score], i) => {
    const x = (100 * (end - start)) / (frameEnds[lastFrame] - start);
    const y = range > 0 ? 19 - (18 * (score - low)) / range : 10;
    const holds = i > 0 && shown[i - 1][1] !== null;
    if (score === null) return holds ? `H${x}` : '';
    return holds ? `H${x}V${y}` : `M${x} ${y}h0`;
  });
  const svg = svgElement('svg', { class: 'spark', viewBox: '0 0 100 20', preserveAspectRatio: 'none', 'aria-hidden': true });
  svg.append(svgElement('path', { d: steps.join('') }));
  return svg;
}
