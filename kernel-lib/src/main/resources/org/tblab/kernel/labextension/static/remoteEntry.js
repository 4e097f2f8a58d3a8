// Colours %%model cells as model text. JupyterLab loads an extension as a module-federation
// container, which is an object with `init` and `get`: written out, it needs no Node build.
(() => {
  const MIME = "text/x-tblab-model";
  const MODEL_CELL = /^\s*%%model\b/;
  // With all of StatementParser.innerWords(), as a test checks.
  const INNER_WORD = /^(and|as|every|for|from|move|not|once|or|over|set|shares|to|until)(?=\s+[\p{L}\d(])/u;
  const LAST_WORD = /^(initially|once)(?=\s*(#|$|once|initially))/;

  // By a word's place and not from a list, since the keywords may be names too.
  function token(line) {
    if (line.eatSpace()) return null;
    const first = line.string.slice(0, line.pos).trim() === "";
    if (first && line.match(/^%%model\b/)) return "meta";
    if (line.match(/^#.*/)) return "comment";
    if (/^\s*(model|time)\s+$/.test(line.string.slice(0, line.pos)) && line.match(/^[^#=:-][^#]*/)) {
      return "string";
    }
    if (first && line.match(/^[a-z]{2,}(?=\s+[\p{L}\d(])/u)) return "keyword";
    if (!first && (line.match(INNER_WORD) || line.match(LAST_WORD))) return "keyword";
    if (line.match(/^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/i)) return "number";
    // Unless a name is a token, Tab after it offers every token of the cell.
    if (line.match(/^[\p{L}_][\p{L}\p{N}_]*/u)) return "variableName";
    if (line.match(/^([-=]>|[-+*/^=:<>])/)) return "operator";
    line.next();
    return null;
  }

  function follow(notebook) {
    const update = () => {
      for (const { model } of notebook.widgets) {
        if (model?.type !== "code") continue;
        if (notebook.codeMimetype.includes("java") && MODEL_CELL.test(model.sharedModel.getSource())) {
          model.mimeType = MIME;
        } else if (model.mimeType === MIME) {
          model.mimeType = notebook.codeMimetype;
        }
      }
    };
    // The notebook sets every cell's language afresh when its kernel starts.
    notebook.modelContentChanged.connect(() => queueMicrotask(update));
    notebook.model?.metadataChanged.connect(() => queueMicrotask(update));
    update();
  }

  let shared;
  const load = async (name) => (await Object.values(shared[name])[0].get())();

  async function plugin() {
    const [{ INotebookTracker }, { IEditorLanguageRegistry }, { LanguageSupport, StreamLanguage }] =
      await Promise.all(
        ["@jupyterlab/notebook", "@jupyterlab/codemirror", "@codemirror/language"].map(load),
      );
    return {
      id: "tblab:model-cells",
      autoStart: true,
      requires: [INotebookTracker, IEditorLanguageRegistry],
      activate(app, notebooks, languages) {
        const language = StreamLanguage.define({ token, languageData: { commentTokens: { line: "#" } } });
        languages.addLanguage({
          name: "TB Lab model",
          mime: MIME,
          extensions: ["model"],
          load: async () => new LanguageSupport(language),
        });
        notebooks.forEach((panel) => follow(panel.content));
        notebooks.widgetAdded.connect((_, panel) => follow(panel.content));
      },
    };
  }

  (window._JUPYTERLAB ??= {}).tblab = {
    init(scope) {
      shared = scope;
    },
    async get() {
      const extension = await plugin();
      return () => ({ __esModule: true, default: extension });
    },
  };
})();
