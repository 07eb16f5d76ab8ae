package org.offgrid.table;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.text.FileErrors;
import org.offgrid.text.Names;
import org.offgrid.text.Numbers;

/** Reads the records of an HDF5 dataset. Nested fields are joined, as in fitResults_x0. */
final class Hdf5Reader {
  /** Picasso's name for its table, then PYME's, the most processed first. */
  private static final String[] DATASETS = {"locs", "Localizations", "FitResults", "Data"};

  private static final int ROWS_AT_ONCE = 1 << 16;

  private final Path path;
  private final Map<String, Column> columns = new LinkedHashMap<>();

  private Hdf5Reader(Path path) {
    this.path = path;
  }

  static Table read(Path path, Progress progress) {
    try (FileChannel channel = FileChannel.open(path)) {
      return new Hdf5Reader(path).table(new HdfFile(channel), progress);
    } catch (IOException e) {
      throw FileErrors.cannotRead(path, e);
    } catch (InputException | CancellationException e) {
      throw e;
    } catch (RuntimeException | NoClassDefFoundError e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (String.valueOf(cause.getMessage())
            .matches("(?is).*(unrecognized|unsupported).* version.*")) {
          throw new InputException(
              "Cannot read "
                  + path
                  + ": it uses a newer version of the HDF5 format, or is damaged. Save it with libver='earliest', or export it as CSV.",
              e);
        }
      }
      // jHDF reports damage with all kinds of exception, and is shipped without LZ4.
      throw new InputException(
          "Cannot read "
              + path
              + ": this HDF5 file is cut short, damaged, or compressed other than by gzip or LZF.",
          e);
    }
  }

  /** A number among a group's attributes. NaN if there is none, or the file is no HDF5 file. */
  static double attribute(Path path, String group, String name) {
    if (!TableFile.isHdf5(path)) {
      return Double.NaN;
    }
    try (FileChannel channel = FileChannel.open(path)) {
      Node node = new HdfFile(channel);
      for (String step : group.split("/")) {
        node = node instanceof Group ? ((Group) node).getChildren().get(step) : null;
      }
      Attribute attribute = node instanceof Group ? node.getAttribute(name) : null;
      Object value = attribute == null ? null : attribute.getData();
      return value instanceof Number ? ((Number) value).doubleValue() : Double.NaN;
    } catch (IOException | RuntimeException unreadable) {
      return Double.NaN;
    }
  }

  private Table table(HdfFile file, Progress progress) {
    // jHDF would fill in what is missing without a word.
    if (file.getHdfBackingStorage().getSuperblock().getEndOfFileAddress() > file.size()) {
      throw FileErrors.cannotRead(path, "this HDF5 file is cut short. Copy or save it again");
    }
    Dataset dataset = dataset(file);
    declare("", dataset.getDataType());
    int rows = dataset.getDimensions()[0];
    // Only a dataset in one piece can be read in parts. Another is held twice more for a while.
    boolean isSliced = dataset instanceof ContiguousDataset;
    double bytes = (double) Double.BYTES * rows * columns.size();
    bytes += isSliced ? 0 : 2.0 * dataset.getSizeInBytes();
    TableFile.requireRoom(path, bytes, bytes);
    for (long start = 0; start < rows; start += isSliced ? ROWS_AT_ONCE : rows) {
      progress.step(start, rows);
      int[] count = {(int) Math.min(ROWS_AT_ONCE, rows - start)};
      append("", isSliced ? dataset.getData(new long[] {start}, count) : dataset.getData());
    }
    Table table = new Table(path);
    columns.values().stream().filter(column -> column.size() == rows).forEach(table::with);
    dropUnwritten(table, progress);
    return table;
  }

  private Dataset dataset(HdfFile file) {
    Map<String, Node> nodes = file.getChildren();
    for (String name : DATASETS) {
      if (nodes.get(name) instanceof Dataset) {
        Dataset dataset = (Dataset) nodes.get(name);
        if (dataset.isCompound() && dataset.getDimensions().length == 1) {
          return dataset;
        }
      }
    }
    throw FileErrors.cannotRead(
        path,
        "this HDF5 file holds "
            + Names.quote(String.join(", ", nodes.keySet()))
            + ", but no records named "
            + String.join(" or ", DATASETS)
            + " as Picasso and PYME write them. Export the table as CSV");
  }

  private void declare(String name, DataType type) {
    if (type instanceof CompoundDataType) {
      for (CompoundDataType.CompoundDataMember member : ((CompoundDataType) type).getMembers()) {
        declare(joined(name, member.getName()), member.getDataType());
      }
    } else {
      columns.put(name, new Column(name));
    }
  }

  /** A field that holds an array in each row gets no cells, and is left out. */
  private void append(String name, Object data) {
    if (data instanceof Map) {
      ((Map<?, ?>) data).forEach((field, cells) -> append(joined(name, field), cells));
      return;
    }
    Column column = columns.get(name);
    Class<?> type = data.getClass().getComponentType();
    for (int row = 0; !type.isArray() && row < Array.getLength(data); row++) {
      if (type == float.class) {
        column.add(decimal(((float[]) data)[row]));
      } else if (type.isPrimitive() && type != boolean.class) {
        column.add(Array.getDouble(data, row));
      } else {
        String text = String.valueOf(Array.get(data, row));
        double value = Numbers.tryParse(text);
        column.add(value, type == String.class || Double.isNaN(value) ? text : null);
      }
    }
  }

  private static String joined(String parent, Object field) {
    return parent.isEmpty() ? field.toString() : parent + "_" + field;
  }

  /** The float with its fewest decimals, so that 0.1 is not written as 0.10000000149. */
  private static double decimal(float value) {
    for (double scale = 1; scale <= 1e15; scale *= 10) {
      double rounded = Math.rint(value * scale) / scale;
      if ((float) rounded == value) {
        return rounded;
      }
    }
    return value;
  }

  /** A program makes room for its rows first. Those that it never wrote read as all zeros. */
  private static void dropUnwritten(Table table, Progress progress) {
    BitSet written = new BitSet();
    for (Column column : table.columns()) {
      for (int row = written.nextClearBit(0);
          row < table.size();
          row = written.nextClearBit(row + 1)) {
        written.set(row, column.get(row) != 0 && !"".equals(column.text(row)));
      }
    }
    if (written.cardinality() < table.size()) {
      progress.warn(
          table.name()
              + ": left out "
              + Names.count(table.size() - written.cardinality(), "row")
              + " with nothing but zeros, which the program never wrote.");
      table.retain(written);
    }
  }
}
