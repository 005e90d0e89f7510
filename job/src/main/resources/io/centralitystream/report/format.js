const SECOND = 1000;
const DAY = 86400 * SECOND;

const whole = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });
const precise = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 4 });
const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 4 });

const isExtreme = (value) => value !== 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e12);

function formatScore(value, digits = 4) {
  if (value === null) return '–';
  if (isExtreme(value)) return value.toExponential(digits - 1);
  if (Math.abs(value) >= 10 ** (digits - 1) || Number.isInteger(value)) return whole.format(value);
  return value.toLocaleString('en-US', { minimumSignificantDigits: digits, maximumSignificantDigits: digits });
}

const formatInterval = ([low, high]) => ` (${formatScore(low, 3)} to ${formatScore(high, 3)})`;

// The fewest digits at which different values look different.
function digitsToTell(values) {
  const distinct = (digits) => new Set(values.map((value) => value?.toPrecision(digits))).size;
  let digits = 4;
  while (distinct(digits) < distinct(11)) digits++;
  return digits;
}

function formatCourse(before, after) {
  const digits = digitsToTell([before, after]);
  return `${before === null ? 'new' : formatScore(before, digits)} → ${after === null ? 'gone' : formatScore(after, digits)}`;
}

// A column's name as a heading: betweenness_800 is "Betweenness within 800".
function titleOf(column, weights) {
  const [metric, radius] = column.split('_');
  const words = metric[0].toUpperCase() + metric.slice(1).replace('-', ' ').replace('rank', 'Rank');
  const unit = weights !== 'none' ? '' : ` hop${radius === '1' ? '' : 's'}`;
  return radius ? `${words} within ${radius}${unit}` : words;
}

function formatTick(value) {
  if (isExtreme(value)) return Number(value.toPrecision(4)).toExponential();
  return Math.abs(value) >= 1000 ? compact.format(value) : precise.format(value);
}

const formatShare = (share) => `${precise.format(100 * share)}%`;

function counted(count, noun) {
  return `${whole.format(count)} ${noun}${count === 1 ? '' : 's'}`;
}

// A length of time in the largest unit that divides it, as the options write it.
function formatOption(millis) {
  const units = [['w', 7 * DAY], ['d', DAY], ['h', 3600 * SECOND], ['m', 60 * SECOND], ['s', SECOND], ['ms', 1]];
  const [unit, size] = units.find(([, size]) => millis % size === 0);
  return `${millis / size}${unit}`;
}

function formatDuration(millis) {
  const units = [['h', 3600 * SECOND], ['min', 60 * SECOND], ['s', SECOND]];
  const [unit, size] = units.find(([, size]) => millis >= 2 * size) ?? ['ms', 1];
  return `${precise.format(Number((millis / size).toPrecision(3)))} ${unit}`;
}

// Control characters and marks that turn text round are shown, not obeyed.
function printable(text) {
  return text.replace(
    /[\u0000-\u001f\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g,
    (character) => '\\u' + character.charCodeAt(0).toString(16).padStart(4, '0'));
}

// Long names often differ only at the end, so the middle goes.
function shortened(text, length) {
  const characters = [...text];
  if (characters.length <= length) return text;
  const half = Math.floor(length / 2);
  return `${characters.slice(0, length - half - 1).join('')}…${characters.slice(-half).join('')}`;
}

// These letters do not decompose into a plain one and an accent.
const PLAIN_LETTERS = { ø: 'o', ł: 'l', đ: 'd', ð: 'd', ħ: 'h', ı: 'i', ß: 'ss', æ: 'ae', œ: 'oe', ς: 'σ' };

const searchable = (text) => text.normalize('NFKD').toLowerCase().replace(/\p{Mn}/gu, '')
  .replace(/[^\0-\x7f]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);

// One word of a POSIX shell. Control characters are spelled out, which needs Bash or Zsh.
function shellWord(text) {
  if (/^[\w@%+:,./-]+$/.test(text)) return text;
  if (printable(text) === text) return `'${text.replaceAll("'", "'\\''")}'`;
  const bytes = (character) => [...new TextEncoder().encode(character)].map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`);
  return `$'${text.replace(/[^\w .,:/-]/gu, (character) => bytes(character).join(''))}'`;
}
