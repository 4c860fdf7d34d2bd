package io.flexpool.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketTimeoutException;
import java.util.function.UnaryOperator;

/**
 * Makes incoming PUBLISH packets safe for Paho, so that each can be refused and acknowledged.
 *
 * <p>Paho buffers a payload whole, up to 256 MB, and its reader dies on a topic with an emoji or a
 * control character. A durable session would get that packet again after each reconnect. So long
 * payloads are cut to just past the limit of a message, and such characters become '?'.
 *
 * <p>Paho also copies a payload byte by byte, which takes longer than parsing it. So it is given a
 * ticket in its place.
 */
final class PacketScreen extends InputStream {
  private static final int PUBLISH = 3;

  private final InputStream in;
  private final int maxPayloadBytes;
  private final UnaryOperator<byte[]> ticketFor;
  private InputStream packet = InputStream.nullInputStream();

  PacketScreen(InputStream in, int maxPayloadBytes, UnaryOperator<byte[]> ticketFor) {
    this.ticketFor = ticketFor;
    this.in = new BufferedInputStream(in);
    this.maxPayloadBytes = maxPayloadBytes;
  }

  @Override
  public int read() throws IOException {
    return packet.available() > 0 || nextPacket() ? packet.read() : -1;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    return packet.available() > 0 || nextPacket() ? packet.read(buffer, offset, length) : -1;
  }

  @Override
  public int available() throws IOException {
    return packet.available();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private boolean nextPacket() throws IOException {
    int header = in.read();
    if (header < 0) {
      return false;
    }
    int remaining = readLength();
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    boolean publish = header >> 4 == PUBLISH;
    if (publish) {
      int topicBytes = (readByte() << 8) | readByte();
      int idBytes = (header & 0b110) == 0 ? 0 : 2;
      remaining -= 2 + topicBytes + idBytes;
      if (remaining < 0) {
        throw new IOException("malformed PUBLISH packet");
      }
      byte[] topic = harmless(readBytes(topicBytes));
      body.write(topic.length >> 8);
      body.write(topic.length);
      body.writeBytes(topic);
      body.writeBytes(readBytes(idBytes));
    }
    int kept = Math.min(remaining, maxPayloadBytes);
    body.writeBytes(publish ? ticketFor.apply(readBytes(kept)) : readBytes(kept));
    for (int rest = remaining - kept; rest > 0; ) {
      rest -= readBytes(Math.min(rest, maxPayloadBytes)).length;
    }
    packet = new ByteArrayInputStream(frame(header, body));
    return true;
  }

  private static byte[] harmless(byte[] topic) {
    StringBuilder text = new StringBuilder();
    new String(topic, UTF_8)
        .codePoints()
        .forEach(c -> text.appendCodePoint(Character.isISOControl(c) || c >= 0xfdd0 ? '?' : c));
    return text.toString().getBytes(UTF_8);
  }

  private static byte[] frame(int header, ByteArrayOutputStream body) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(header);
    int length = body.size();
    do {
      out.write((length & 0x7f) | (length > 0x7f ? 0x80 : 0));
      length >>= 7;
    } while (length > 0);
    body.writeTo(out);
    return out.toByteArray();
  }

  private int readLength() throws IOException {
    int length = 0;
    for (int shift = 0; shift < 28; shift += 7) {
      int digit = readByte();
      length |= (digit & 0x7f) << shift;
      if (digit < 0x80) {
        return length;
      }
    }
    throw new IOException("malformed packet length");
  }

  private int readByte() throws IOException {
    return readBytes(1)[0] & 0xff;
  }

  private byte[] readBytes(int count) throws IOException {
    byte[] bytes = new byte[count];
    int filled = 0;
    while (filled < count) {
      try {
        int read = in.read(bytes, filled, count - filled);
        if (read < 0) {
          throw new EOFException();
        }
        filled += read;
      } catch (SocketTimeoutException slowLine) {
        // Paho polls with a short time-out. Inside a packet we wait on; keep-alive ends a dead
        // line.
      }
    }
    return bytes;
  }
}
