// Numbers as text. No value passes through a float, except to place a point of the curve.

const READING_DIGITS = 6;
const MAX_PLACES = 800;

/** A probability written like 0.1, 1e-3 or 1/3, as a pair of BigInts, or else null. */
function readBias(text) {
  const fraction = /^(\d{1,900})\/(\d{1,900})$/.exec(text);
  const decimal = /^(?=\.?\d)(\d{0,900})(?:\.(\d{0,900}))?(?:e([+-]?\d{1,3}))?$/i.exec(text);
  let above, below;
  if (fraction) {
    [above, below] = [BigInt(fraction[1]), BigInt(fraction[2])];
  } else if (decimal) {
    const [, whole, places = "", exponent = "0"] = decimal;
    const shift = places.length - Number(exponent);
    above = BigInt(whole + places) * 10n ** BigInt(Math.max(0, -shift));
    below = 10n ** BigInt(Math.max(0, shift));
  } else {
    return null;
  }
  const isTooFine = above > 0n && above * 10n ** BigInt(MAX_PLACES) < below;
  return below > 0n && above <= below && !isTooFine ? [above, below] : null;
}

/** A typed bias as `readBias` and the library take it, or null. It may have a comma, or be in %. */
function plainBias(typed) {
  const text = typed.replace(",", ".").replace(/\s*\/\s*/, "/");
  const percent = /^(?=\.?\d)(\d*)(?:\.(\d*))?(e[+-]?\d+)?\s*%$/i.exec(text);
  if (!percent) return readBias(text) && text;
  const [, whole, places = "", exponent = ""] = percent;
  const padded = whole.padStart(3, "0");
  const share = `${padded.slice(0, -2)}.${padded.slice(-2)}${places}${exponent}`;
  return readBias(share) && share;
}

/** Negative, zero or positive, as the first bias is less than, equal to or more than the second. */
function compareBiases([a, b], [c, d]) {
  return Number(a * d > c * b) - Number(a * d < c * b);
}

function biasToFloat([above, below]) {
  return Number((above * 10n ** 15n) / below) / 1e15;
}

/** The significant digits of a positive number, and the power of ten of the first. */
function split(text) {
  const [mantissa, exponent = "0"] = text.split("e");
  const [whole, places = ""] = mantissa.split(".");
  const digits = (whole + places).replace(/^0+/, "");
  return [digits, Number(exponent) + digits.length - places.length - 1];
}

function log10(text) {
  const [digits, power] = split(text);
  return Math.log10(Number(`0.${digits.slice(0, 17)}`)) + power + 1;
}

/** Rounded for reading, ties to even: a text, and a power of ten if it needs one. */
function rounded(text) {
  if (/^\d{1,15}$/.test(text)) return [text.replace(/\B(?=(\d{3})+$)/g, ",")];
  let [digits, power] = split(text);
  if (!digits) return ["0"];
  const rest = digits.slice(READING_DIGITS);
  digits = digits.slice(0, READING_DIGITS);
  if (/^50*$/.test(rest) ? /[13579]$/.test(digits) : rest >= "5") {
    digits = String(BigInt(digits) + 1n);
    power += digits.length - READING_DIGITS;
    digits = digits.slice(0, READING_DIGITS);
  }
  if (power < 0 && power >= -4) return [`0.${"0".repeat(-power - 1)}${digits}`];
  const mantissa = digits.length > 1 ? `${digits[0]}.${digits.slice(1)}` : digits;
  return power === 0 ? [mantissa] : [mantissa, power];
}
