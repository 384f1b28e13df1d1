// What the file carries in script elements: its outline, and packs in gzip and base 64.

export const outline = JSON.parse(document.getElementById("outline").textContent);

export async function unpacked(name) {
  const packed = await fetch(`data:;base64,${document.getElementById(name).textContent}`);
  return new Response(packed.body.pipeThrough(new DecompressionStream("gzip")));
}

// A beam has its `html`, and the `problem` that the marker needs.
export async function beamOf(number, index) {
  const pack = await unpacked(`beams-${number}-${Math.floor(index / outline.beamsInAPack)}`);
  return (await pack.json())[index % outline.beamsInAPack];
}

export function words(name, values = {}) {
  return outline.words[name].replace(/\{(\w+)\}/g, (_, key) => values[key]);
}
