package io.flexpool.agent.internal.emulator;

import com.ghgande.j2mod.modbus.ModbusException;
import com.ghgande.j2mod.modbus.procimg.SimpleDigitalIn;
import com.ghgande.j2mod.modbus.procimg.SimpleProcessImage;
import com.ghgande.j2mod.modbus.procimg.SimpleRegister;
import com.ghgande.j2mod.modbus.slave.ModbusSlave;
import com.ghgande.j2mod.modbus.slave.ModbusSlaveFactory;
import io.flexpool.agent.modbus.Register;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Serves registers over Modbus TCP. It has those that were set, and refuses others, as a device
 * does.
 */
final class RegisterServer implements AutoCloseable {
  private static final int CONNECTIONS = 4;

  private final SimpleProcessImage image = new SimpleProcessImage();
  private final Map<List<Object>, SimpleRegister> words = new HashMap<>();
  private final Map<Integer, SimpleDigitalIn> bits = new HashMap<>();
  private @Nullable ModbusSlave slave;

  void open(InetSocketAddress address, int unit) throws IOException {
    try {
      // The library reports a port that is taken only in its log.
      new ServerSocket(address.getPort(), 1, address.getAddress()).close();
      slave =
          ModbusSlaveFactory.createTCPSlave(
              address.getAddress(), address.getPort(), CONNECTIONS, false);
      slave.addProcessImage(unit, image);
      slave.open();
    } catch (ModbusException | IOException e) {
      throw new IOException("cannot use the port " + address.getPort() + ": " + e.getMessage(), e);
    }
  }

  void set(Register register, double value) throws IOException {
    if (register.table() == Register.Table.DISCRETE) {
      bits.computeIfAbsent(
              register.address(),
              address -> {
                SimpleDigitalIn bit = new SimpleDigitalIn();
                image.addDigitalIn(address, bit);
                return bit;
              })
          .set(value != 0);
      return;
    }
    int[] encoded = register.encode(value);
    for (int i = 0; i < encoded.length; i++) {
      word(register.table(), register.address() + i).setValue(encoded[i]);
    }
  }

  double get(Register register) throws IOException {
    return register.decode(
        IntStream.range(0, register.words())
            .map(i -> word(register.table(), register.address() + i).toUnsignedShort())
            .toArray());
  }

  @Override
  public void close() {
    if (slave != null) {
      slave.close();
    }
  }

  private SimpleRegister word(Register.Table table, int address) {
    return words.computeIfAbsent(
        List.of(table, address),
        unused -> {
          SimpleRegister word = new SimpleRegister(0);
          if (table == Register.Table.INPUT) {
            image.addInputRegister(address, word);
          } else {
            image.addRegister(address, word);
          }
          return word;
        });
  }
}
