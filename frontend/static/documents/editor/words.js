// Matches the words that are typed in a line to the words that the machine read there.
const cache = new WeakMap();

/** Each has its `start` and `end` in the text, the machine's `word` in its place, and `isDoubtful`. */
export function tokensOf(line) {
  const known = cache.get(line);
  if (known?.text === line.text && known.words === line.words) return known.tokens;
  const tokens = [...line.text.matchAll(/\S+/g)].map(({ 0: text, index }) => ({
    text,
    start: index,
    end: index + text.length,
  }));
  align(tokens, line.words);
  for (const token of tokens) token.isDoubtful = token.word?.text === token.text && token.word.doubtful;
  cache.set(line, { text: line.text, words: line.words, tokens });
  return tokens;
}

export const doubtsOf = (line) => (line.confirmed ? [] : tokensOf(line).filter((token) => token.isDoubtful));

export const tokenAt = (line, start, end) => tokensOf(line).find((token) => token.start <= start && end <= token.end);

/** By counting letters, as the downloads do, so that one Latin word at its start does not turn a line round. */
export function directionOf(text) {
  const count = (letters) => text.match(letters)?.length ?? 0;
  return 3 * count(/[\u0621-\u064a]/g) >= count(/\p{Script=Latin}/gu) ? "rtl" : "ltr";
}

/** The fewest edits, by words. A word that was retyped keeps the place of the one that it replaced. */
function align(tokens, words) {
  const cost = Array.from({ length: tokens.length + 1 }, (_, t) => Array.from({ length: words.length + 1 }, (_, w) => t + w));
  const paired = (t, w) => cost[t - 1][w - 1] + (tokens[t - 1].text === words[w - 1].text ? 0 : 1.5);
  for (let t = 1; t <= tokens.length; t++) {
    for (let w = 1; w <= words.length; w++) cost[t][w] = Math.min(paired(t, w), cost[t - 1][w] + 1, cost[t][w - 1] + 1);
  }
  for (let t = tokens.length, w = words.length; t && w; ) {
    if (cost[t][w] === paired(t, w)) tokens[--t].word = words[--w];
    else if (cost[t][w] === cost[t - 1][w] + 1) t--;
    else w--;
  }
}
