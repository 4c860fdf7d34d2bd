package io.flexpool.protocols.play;

/** What a played operator does with one call, besides answering it as it should. */
public enum Mishap {
  NONE(200),
  /** It never arrives. */
  DROPPED(503),
  /** It arrives, but the caller sees an error. */
  ANSWER_LOST(504),
  UNAUTHORISED(401),
  REFUSED(400);

  final int status;

  Mishap(int status) {
    this.status = status;
  }
}
