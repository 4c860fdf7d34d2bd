/** The pools to choose from. */
import { el, heading, pill, wideCard } from "./dom.js";
import { table } from "./tables.js";

/** @param {Api<"PoolView">[]} pools */
export const poolsPage = async (pools) => [
  heading("Pools"),
  wideCard(
    "Choose a pool",
    "Each is planned, and stopped, by itself.",
    pools.length === 0
      ? el("p", {}, "There is none that you may open.")
      : table(
          [
            ["Pool", ({ id }) => el("a", { href: `#/${id}` }, id)],
            [
              "State",
              ({ stopped }) => (stopped ? pill("bad", "stopped") : pill("good", "running")),
            ],
            ["Time zone", ({ zone }) => zone],
          ],
          pools,
        ),
  ),
];
