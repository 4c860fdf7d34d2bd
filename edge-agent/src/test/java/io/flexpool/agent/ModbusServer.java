package io.flexpool.agent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.testing.Folders;
import io.flexpool.testing.Mosquitto;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/** An independent Modbus peer: Debian's pymodbus. A register is named as "holding 10041 uint16". */
public final class ModbusServer implements AutoCloseable {
  private static final String PYTHON = "/usr/bin/python3";

  private final int port;
  private final Process process;
  private final BufferedReader answers;
  private final PrintWriter commands;

  public ModbusServer() throws IOException {
    this(Mosquitto.freePort());
  }

  public ModbusServer(int port) throws IOException {
    Folders.require(
        Files.exists(Path.of("/usr/lib/python3/dist-packages/pymodbus")), "python3-pymodbus");
    this.port = port;
    Path script = Folders.home().resolve("edge-agent/src/test/resources/modbus_server.py");
    process =
        new ProcessBuilder(PYTHON, script.toString(), "" + port)
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    answers = process.inputReader(UTF_8);
    commands = new PrintWriter(process.outputWriter(UTF_8), true);
    assertThat(answers.readLine()).isEqualTo("ready");
  }

  /** A Luxtronik in a warm house, drawing 2 kW. */
  public static ModbusServer luxtronik() throws IOException {
    return new ModbusServer()
        .set("input 10106 int16", 210)
        .set("input 10108 int16", -25)
        .set("input 10301 uint16", 20)
        .set("holding 10041 uint16", 300);
  }

  public int port() {
    return port;
  }

  public ModbusServer set(String register, double value) throws IOException {
    assertThat(ask("set " + withOrder(register) + " " + value)).isEqualTo("ok");
    return this;
  }

  public double get(String register) throws IOException {
    return Double.parseDouble(ask("get " + withOrder(register)));
  }

  /** Writes to this address alone are acknowledged, and change nothing. */
  public void ignoreWritesTo(int address) throws IOException {
    assertThat(ask("ignore " + address)).isEqualTo("ok");
  }

  /** Refuses writes that put this register and the next two out of falling order. */
  public void keepInOrder(int address) throws IOException {
    assertThat(ask("order " + address)).isEqualTo("ok");
  }

  public void delayNextReply(int seconds) throws IOException {
    assertThat(ask("delay " + seconds)).isEqualTo("ok");
  }

  /** Such as "6@10041 16@74". */
  public String writes() throws IOException {
    return ask("writes");
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  private static String withOrder(String register) {
    return register.endsWith("_first") ? register : register + " low_first";
  }

  private synchronized String ask(String command) throws IOException {
    commands.println(command);
    return answers.readLine();
  }
}
