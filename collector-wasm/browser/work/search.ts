/**
 * SHA-256 of one short block, over and over. The browser's own is missing on plain HTTP, and costs
 * a promise for each hash, which would make a person pay many times what an attacker does.
 */

/**
 * The result gives the first number in a range whose hash starts below `below`, or -1.
 *
 * A worker runs this as text, so it can use nothing from outside itself.
 */
export function searcher(id: number[], below: number): (from: number, to: number) => number {
  const primes: number[] = [];
  for (let n = 2; primes.length < 64; n++) if (primes.every((prime) => n % prime)) primes.push(n);
  const fractions = (root: (n: number) => number) =>
    Int32Array.from(primes, (prime) => (root(prime) % 1) * 2 ** 32);
  const initial = fractions(Math.sqrt);
  const rounds = fractions(Math.cbrt);
  const words = new Int32Array(64);
  // The id, a place for the number, the padding, and the length in bits.
  words.set([...id, 0, 1 << 31]);
  words[15] = 160;

  const at = (array: Int32Array, index: number) => array[index] as number;
  const turn = (x: number, bits: number) => (x >>> bits) | (x << (32 - bits));

  const firstWord = () => {
    for (let i = 16; i < 64; i++) {
      const x = at(words, i - 15);
      const y = at(words, i - 2);
      const mixed =
        (turn(x, 7) ^ turn(x, 18) ^ (x >>> 3)) + (turn(y, 17) ^ turn(y, 19) ^ (y >>> 10));
      words[i] = at(words, i - 16) + at(words, i - 7) + mixed;
    }
    // prettier-ignore
    let a = at(initial, 0), b = at(initial, 1), c = at(initial, 2), d = at(initial, 3),
        e = at(initial, 4), f = at(initial, 5), g = at(initial, 6), h = at(initial, 7);
    for (let i = 0; i < 64; i++) {
      const chosen = (turn(e, 6) ^ turn(e, 11) ^ turn(e, 25)) + (g ^ (e & (f ^ g)));
      const t = (h + chosen + at(rounds, i) + at(words, i)) | 0;
      const most = (turn(a, 2) ^ turn(a, 13) ^ turn(a, 22)) + ((a & b) | (c & (a | b)));
      h = g;
      g = f;
      f = e;
      e = (d + t) | 0;
      d = c;
      c = b;
      b = a;
      a = (t + most) | 0;
    }
    return (a + at(initial, 0)) | 0;
  };

  return (from, to) => {
    for (let number = from; number < to; number++) {
      words[4] = number;
      if (firstWord() >>> 0 < below) return number;
    }
    return -1;
  };
}
