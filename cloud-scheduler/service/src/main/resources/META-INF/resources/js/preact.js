/** The one place that knows where Preact is served. The version is that of the service's pom.xml. */
export { Component, Fragment, h, render } from "/webjars/preact/10.27.2/dist/preact.module.js";
