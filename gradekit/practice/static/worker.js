// Starts Python from the files that the page sends, and then passes each request to gradekit's `Desk`.

const decoded = (content) => new TextDecoder().decode(content);
const imported = (content) => import(`data:text/javascript;charset=utf-8,${encodeURIComponent(decoded(content))}`);
// A zip with nothing in it. The standard library comes unpacked, with the rest of the Python.
const EMPTY_ZIP = Uint8Array.of(80, 75, 5, 6, ...Array(18).fill(0));
let python, reply;

function write(disk, files, pack) {
  const bytes = new Uint8Array(files[pack]);
  let at = 0;
  for (const [name, size] of Object.entries(JSON.parse(decoded(files[`${pack}-sizes`])))) {
    const path = `/python/${name}`;
    disk.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    disk.writeFile(path, bytes.subarray(at, (at += size)), { canOwn: true });
  }
}

async function start(files, build) {
  // Pyodide fetches its own parts. They are answered from memory, and nothing else can be fetched.
  self.fetch = async (address) =>
    String(address).endsWith(".wasm")
      ? new Response(files["pyodide.asm.wasm"], { headers: { "Content-Type": "application/wasm" } })
      : new Response(EMPTY_ZIP);
  const [loader, engine] = await Promise.all([imported(files["pyodide.mjs"]), imported(files["pyodide.asm.mjs"])]);
  python = await loader.loadPyodide({
    indexURL: "https://page.invalid/",
    createPyodideModule: engine.default,
    lockFileContents: { info: build, packages: {} },
    env: { PYTHONPATH: "/python", PYTHONDONTWRITEBYTECODE: "1" },
    fsInit: async (disk) => write(disk, files, "python"),
  });
  reply = python.runPython(`
    import gc
    gc.set_threshold(200_000)
    from gradekit.practice.tutor.requests import Desk
    Desk().reply
  `);
  reply(`{"do": "start", "settings": ${decoded(files.settings)}}`);
}

function addLibraries(files) {
  write(python.FS, files, "libraries");
  python.runPython("import importlib; importlib.invalidate_caches()");
}

self.onmessage = async ({ data }) => {
  try {
    if (data.build) await start(data.files, data.build);
    else if (data.files) addLibraries(data.files);
    self.postMessage({ reply: data.request && JSON.parse(reply(JSON.stringify(data.request))) });
  } catch (error) {
    self.postMessage({ error: String(error) });
  }
};
