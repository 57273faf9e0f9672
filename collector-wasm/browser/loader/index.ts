/** The script tag's entry point. */

import { attempt } from "../shared.ts";
import { installFrom, ownTag } from "./tag.ts";

attempt(() => {
  const tag = ownTag("script[src*='kinesic.js']");
  installFrom(tag, tag.dataset.sitekey ?? "");
});
