package mincut;

import java.util.List;
import java.util.Spliterators;
import java.util.function.Consumer;

/** A call's rows. They arrive as batches of columns, each when the one before has been read. */
final class Batches extends Spliterators.AbstractSpliterator<Object[]> {
  private final Conversation conversation;
  private List<?> batch;
  private int position;

  Batches(Conversation conversation, List<?> first) {
    super(Long.MAX_VALUE, ORDERED);
    this.conversation = conversation;
    this.batch = first;
  }

  @Override
  public boolean tryAdvance(Consumer<? super Object[]> reader) {
    while (columns().isEmpty() || position == columns().get(0).size()) {
      if (batch.get(0).equals("done")) {
        return false;
      }
      batch = conversation.exchange(List.of("next"));
      position = 0;
    }
    Object[] row = new Object[columns().size()];
    for (int column = 0; column < row.length; column++) {
      row[column] = columns().get(column).get(position);
    }
    position++;
    reader.accept(row);
    return true;
  }

  private List<List<?>> columns() {
    return Decoder.cast(batch.get(1));
  }
}
