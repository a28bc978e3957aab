namespace DistributedGfl.Partitioning;

/// <summary>Splits a chain or a grid into boxes, from its shape alone, by halving the longest side again and again.</summary>
internal static class Boxes
{
    /// <summary>The part of each cell, or nothing if the boxes are so thin that whole layers of cells cannot balance them.</summary>
    public static int[]? Assign(int[] shape, int parts)
    {
        var whole = new Box(new int[shape.Length], shape);
        List<Box> boxes = [];
        Divide(whole, parts, boxes);
        double most = (1 + Partitioner.Tolerance) / parts;
        if (boxes.Any(box => box.Cells > Math.Max(most * whole.Cells, Math.Ceiling((double)whole.Cells / parts))))
            return null;
        if (shape.Length > 1 && boxes.Any(box => box.Load(shape) > most * whole.Load(shape)))
            return null;

        int[] part = GC.AllocateUninitializedArray<int>((int)whole.Cells);
        for (int p = 0; p < parts; p++)
            Fill(part, shape, boxes[p], 0, p);
        return part;
    }

    private static void Divide(Box box, int parts, List<Box> boxes)
    {
        if (parts == 1)
        {
            boxes.Add(box);
            return;
        }

        int axis = Enumerable.Range(0, box.From.Length).MaxBy(box.Side), first = parts / 2;
        int[] middleTo = [.. box.To], middleFrom = [.. box.From];
        middleTo[axis] = middleFrom[axis] = box.From[axis] + (int)Math.Round((double)box.Side(axis) * first / parts);
        Divide(box with { To = middleTo }, first, boxes);
        Divide(box with { From = middleFrom }, parts - first, boxes);
    }

    private static void Fill(Span<int> slab, int[] shape, Box box, int axis, int part)
    {
        int stride = slab.Length / shape[axis];
        if (stride == 1)
        {
            if (box.Cells > 0)
                slab[box.From[axis]..box.To[axis]].Fill(part);
            return;
        }

        for (int at = box.From[axis]; at < box.To[axis]; at++)
            Fill(slab.Slice(at * stride, stride), shape, box, axis + 1, part);
    }

    private sealed record Box(int[] From, int[] To)
    {
        public long Cells
        {
            get
            {
                long cells = 1;
                for (int axis = 0; axis < From.Length; axis++)
                    cells *= Side(axis);
                return cells;
            }
        }

        public int Side(int axis) => To[axis] - From[axis];

        /// <summary>A cell has two neighbours along each axis, less one for each face of the grid that it lies on.</summary>
        public long Load(int[] shape)
        {
            long cells = Cells, load = cells;
            for (int axis = 0; axis < shape.Length && cells > 0; axis++)
            {
                int faces = (From[axis] == 0 ? 1 : 0) + (To[axis] == shape[axis] ? 1 : 0);
                load += (2 * cells) - (faces * cells / Side(axis));
            }

            return load;
        }
    }
}
