/** `kinesic/react`. */

import { useEffect, useMemo } from "react";
import { type Kinesic, type Options, load } from "./index.ts";

/** Starts the collector when the component mounts. It outlives the component, as the visit does. */
export function useKinesic(given: Options): Kinesic {
  const { url, sitekey, deviceKey, probe, navigation, consent } = given;
  const options = useMemo(
    () => ({ url, sitekey, deviceKey, probe, navigation, consent }),
    [url, sitekey, deviceKey, probe, navigation, consent],
  );
  useEffect(() => {
    load(options);
  }, [options]);
  // A child's effect runs before this one, so each call loads for itself.
  return useMemo(
    () => ({
      token: (...parameters) => load(options).token(...parameters),
      tokenNow: (action) => load(options).tokenNow(action),
      inspect: () => load(options).inspect(),
      consent: (answer) => {
        load(options).consent(answer);
      },
      account: (claim) => {
        load(options).account(claim);
      },
    }),
    [options],
  );
}
