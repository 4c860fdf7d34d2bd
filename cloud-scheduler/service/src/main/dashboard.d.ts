// The dashboard's types. Those of the API come from its OpenAPI document.
/// <reference types="uplot" />
import type { components } from "../../target/api";

declare global {
  type Api<Name extends keyof components["schemas"]> = components["schemas"][Name];
  type Part = import("preact").VNode<any>;
  type Child = Part | string | false | null | undefined | Child[];
  type Values = (number | null | undefined)[];

  /** A heading, the cell of an item, and whether it holds numbers. */
  type Column<Item> = [string, (item: Item) => Child, boolean?];

  type Address = ReturnType<typeof import("./resources/META-INF/resources/js/address.js").address>;

  /** Null until it has been asked for. */
  type StopState = Api<"StopView"> | "unknown" | null;

  /** What a page is about. */
  interface View {
    pool: Api<"PoolView">;
    date: string;
    page: string;
    /** The parts of the address after the page. */
    more: string[];
    poolPath: string;
    dayPath: string;
    day: Api<"DayView"> & { zone: string };
    link(page?: string, date?: string): string;
    buildingLink(asset: string): string;
  }

  interface Line {
    label: string;
    values: Values;
    colour: string;
    dashed?: boolean;
    filled?: boolean;
    /** The index of an earlier line, down to which it is filled. */
    fillTo?: number;
  }
}
