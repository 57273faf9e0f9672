/** The core as JavaScript, for pages where WebAssembly is missing or forbidden. */

import translated from "#translated";

type Call = (...parameters: unknown[]) => unknown;

/**
 * WebAssembly detaches a memory's old buffer when it grows, and that is how the glue knows to renew
 * its views. The translation only replaces the buffer, so this detaches it wherever the glue may
 * run next.
 */
export default function instantiate(imports: WebAssembly.Imports): WebAssembly.Exports {
  const modules = Object.entries(imports).map(([name, glue]) => [name, guardCalls(glue)] as const);
  const exports = translated(Object.fromEntries(modules));
  const memory = exports.memory as WebAssembly.Memory;
  let { buffer } = memory;

  function detachOutgrown(): void {
    if (buffer !== memory.buffer) new MessageChannel().port1.postMessage(null, [buffer]);
    ({ buffer } = memory);
  }

  function guardCalls<Members extends object>(members: Members): Members {
    const guard =
      (call: Call): Call =>
      (...parameters) => {
        detachOutgrown();
        const result = call(...parameters);
        detachOutgrown();
        return result;
      };
    const entries = Object.entries(members).map(([name, member]: [string, unknown]) => [
      name,
      typeof member === "function" ? guard(member as Call) : member,
    ]);
    return Object.fromEntries(entries) as Members;
  }

  return guardCalls(exports);
}
