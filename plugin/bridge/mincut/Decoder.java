package mincut;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;

/** Reads one frame, looking its nodes and relationships up in the caller's transaction. */
final class Decoder {
  private static final Tag[] TAGS = Tag.values();
  private static final int DEEPEST = 64;

  private final ByteBuffer buffer;
  private final Transaction transaction;

  private Decoder(byte[] frame, Transaction transaction) {
    this.buffer = ByteBuffer.wrap(frame).order(ByteOrder.LITTLE_ENDIAN);
    this.transaction = transaction;
  }

  static List<?> message(byte[] frame, Transaction transaction) throws IOException {
    Decoder decoder = new Decoder(frame, transaction);
    try {
      if (decoder.read(0) instanceof List<?> message
          && !message.isEmpty()
          && !decoder.buffer.hasRemaining()) {
        return message;
      }
    } catch (BufferUnderflowException | IndexOutOfBoundsException | ClassCastException failure) {
      throw new IOException("it sent a malformed frame", failure);
    }
    throw new IOException("it sent a malformed frame");
  }

  /** For values whose type the declarations in Python guarantee. */
  @SuppressWarnings("unchecked")
  static <T> T cast(Object value) {
    return (T) value;
  }

  private Object read(int depth) {
    if (depth > DEEPEST) {
      throw new BufferUnderflowException();
    }
    return switch (TAGS[buffer.get()]) {
      case NULL -> null;
      case FALSE -> false;
      case TRUE -> true;
      case INTEGER -> (Object) buffer.getLong();
      case FLOAT -> (Object) buffer.getDouble();
      case TEXT -> text();
      case LIST -> list(() -> read(depth + 1));
      case MAP -> map(depth + 1);
      case INTEGERS -> list(buffer::getLong);
      case FLOATS -> list(buffer::getDouble);
      case TEXTS -> texts(text -> text);
      case NODE -> transaction.getNodeByElementId(text());
      case RELATIONSHIP -> transaction.getRelationshipByElementId(text());
      case NODES -> texts(transaction::getNodeByElementId);
      case RELATIONSHIPS -> texts(transaction::getRelationshipByElementId);
      case PATH -> {
        List<Node> nodes = cast(read(depth + 1));
        List<Relationship> relationships = cast(read(depth + 1));
        yield new ListPath(nodes, relationships);
      }
    };
  }

  private List<Object> list(Supplier<Object> item) {
    int size = size();
    List<Object> items = new ArrayList<>(size);
    while (items.size() < size) {
      items.add(item.get());
    }
    return items;
  }

  private Map<String, Object> map(int depth) {
    Map<String, Object> map = new LinkedHashMap<>();
    for (int left = size(); left > 0; left--) {
      map.put((String) read(depth), read(depth));
    }
    return map;
  }

  private List<Object> texts(Function<String, Object> meaning) {
    List<Object> items = new ArrayList<>();
    for (String text : text().split("\0", -1)) {
      items.add(meaning.apply(text));
    }
    return items;
  }

  private String text() {
    byte[] bytes = new byte[size()];
    buffer.get(bytes);
    return new String(bytes, UTF_8);
  }

  /** Every item takes a byte at least, so a false count cannot claim memory. */
  private int size() {
    int size = buffer.getInt();
    if (size < 0 || size > buffer.remaining()) {
      throw new BufferUnderflowException();
    }
    return size;
  }
}
