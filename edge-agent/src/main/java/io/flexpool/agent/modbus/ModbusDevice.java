package io.flexpool.agent.modbus;

import com.ghgande.j2mod.modbus.ModbusSlaveException;
import com.ghgande.j2mod.modbus.facade.ModbusTCPMaster;
import com.ghgande.j2mod.modbus.procimg.InputRegister;
import com.ghgande.j2mod.modbus.procimg.SimpleRegister;
import io.flexpool.agent.device.Channel;
import io.flexpool.agent.device.Signal;
import io.flexpool.agent.internal.device.NotAvailableException;
import io.flexpool.agent.internal.device.UnreachableException;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One connection to a device, opened when needed and again after a fault. */
public final class ModbusDevice implements AutoCloseable {
  public static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(10);

  /** After a time-out, reads fail at once for this long, so that one cycle waits only once. */
  private static final long HOLD_OFF_NANOS = TimeUnit.SECONDS.toNanos(5);

  /**
   * Where a device is, and its habits.
   *
   * @param alwaysFunction16 for devices that refuse function 6, even for a single register
   */
  public record Settings(
      String host,
      int port,
      int unit,
      boolean alwaysFunction16,
      Duration pauseAfterWrite,
      Duration timeout) {
    public Settings(
        String host, int port, int unit, boolean alwaysFunction16, Duration pauseAfterWrite) {
      this(host, port, unit, alwaysFunction16, pauseAfterWrite, DEFAULT_TIMEOUT);
    }
  }

  private interface Exchange<T> {
    T with(ModbusTCPMaster master) throws Exception;
  }

  private final Settings settings;
  private @Nullable ModbusTCPMaster master;
  private long quietUntilNanos = System.nanoTime();
  private long holdOffUntilNanos = System.nanoTime();

  public ModbusDevice(Settings settings) {
    this.settings = settings;
  }

  public Signal signal(Register register) {
    return () -> read(register);
  }

  public Channel channel(Register register) {
    return new Channel() {
      @Override
      public void write(double value) throws IOException {
        ModbusDevice.this.write(register, value);
      }

      @Override
      public OptionalDouble readBack() throws IOException {
        return OptionalDouble.of(read(register));
      }
    };
  }

  /** Its host and port while the connection is open. */
  public synchronized Optional<String> connectedTo() {
    return master == null ? Optional.empty() : Optional.of(address());
  }

  @Override
  public synchronized void close() {
    if (master != null) {
      master.disconnect();
      master = null;
    }
  }

  private synchronized double read(Register register) throws IOException {
    if (System.nanoTime() - holdOffUntilNanos < 0) {
      throw new UnreachableException(address(), "no answer from " + address(), false, null);
    }
    if (register.table() == Register.Table.DISCRETE) {
      return exchange(
                  register, open -> open.readInputDiscretes(settings.unit, register.address(), 1))
              .getBit(0)
          ? 1
          : 0;
    }
    InputRegister[] words =
        exchange(
            register,
            open ->
                register.table() == Register.Table.INPUT
                    ? open.readInputRegisters(settings.unit, register.address(), register.words())
                    : open.readMultipleRegisters(
                        settings.unit, register.address(), register.words()));
    if (words.length != register.words()) {
      throw new IOException(
          address() + " answered " + register + " with " + words.length + " words");
    }
    return register.decode(Arrays.stream(words).mapToInt(InputRegister::toUnsignedShort).toArray());
  }

  private synchronized void write(Register register, double value) throws IOException {
    SimpleRegister[] words =
        Arrays.stream(register.encode(value))
            .mapToObj(SimpleRegister::new)
            .toArray(SimpleRegister[]::new);
    exchange(
        register,
        open ->
            words.length == 1 && !settings.alwaysFunction16
                ? open.writeSingleRegister(settings.unit, register.address(), words[0])
                : open.writeMultipleRegisters(settings.unit, register.address(), words));
    quietUntilNanos = System.nanoTime() + settings.pauseAfterWrite.toNanos();
  }

  private <T> T exchange(Register register, Exchange<T> exchange) throws IOException {
    long began = System.nanoTime();
    boolean wasOpen = master != null;
    try {
      TimeUnit.NANOSECONDS.sleep(quietUntilNanos - began);
      if (master == null) {
        master =
            new ModbusTCPMaster(
                settings.host, settings.port, (int) settings.timeout.toMillis(), false);
        master.connect();
        master.setRetries(1);
      }
      return exchange.with(master);
    } catch (ModbusSlaveException e) {
      throw new NotAvailableException(
          address() + " refuses " + register + ": " + e.getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    } catch (Exception e) {
      close();
      if (System.nanoTime() - began >= settings.timeout.toNanos()) {
        holdOffUntilNanos = System.nanoTime() + HOLD_OFF_NANOS;
      } else if (wasOpen) {
        // Devices close connections that have been idle.
        return exchange(register, exchange);
      }
      throw new UnreachableException(
          address(), "no answer from " + address() + ": " + e.getMessage(), false, e);
    }
  }

  private String address() {
    return settings.host + ":" + settings.port;
  }
}
