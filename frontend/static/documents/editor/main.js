// The editor. Its parts listen to one another through state.js.
import "./handles.js";
import "./keys.js";
import "./problems.js";
import { toPlace } from "./moves.js";
import { show, watchDocument } from "./pages.js";
import { emit, state } from "./state.js";

const asked = new URLSearchParams(location.search);

show(state.page, true);
emit("document");
if (asked.has("line")) toPlace(state.page.number, asked.get("line"), asked.get("span")?.split("-").map(Number));
if (["queued", "running"].includes(state.document.status) || ["queued", "running"].includes(state.page.status)) watchDocument();
