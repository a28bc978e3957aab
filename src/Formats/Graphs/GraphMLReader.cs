using System.Xml;

namespace DistributedGfl.Formats;

/// <summary>Reads GraphML: nodes with their attributes, and edges with a weight. Nested graphs are flattened.</summary>
internal sealed class GraphMLReader
{
    private readonly InputFile _file;
    private readonly ReadOptions _options;
    private readonly XmlReader _xml;
    private readonly List<Key> _nodeKeys = [], _edgeKeys = [];
    private readonly IdIndex _ids = new();
    private readonly List<string?[]?> _nodes = [];
    private readonly EdgeBuffer _edges;

    private GraphMLReader(InputFile file, ReadOptions options, XmlReader xml) =>
        (_file, _options, _xml, _edges) = (file, options, xml, new EdgeBuffer(file.Name, options));

    private long Line => ((IXmlLineInfo)_xml).LineNumber;

    public static GraphFile Read(InputFile file, ReadOptions options)
    {
        System.Text.Encoding.RegisterProvider(System.Text.CodePagesEncodingProvider.Instance);
        using var stream = file.Open();
        try
        {
            // Without a DTD there are no entities to expand and nothing to fetch.
            using var xml = XmlReader.Create(stream,
                new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, IgnoreComments = true });
            return new GraphMLReader(file, options, xml).ReadDocument();
        }
        catch (Exception e) when (e is XmlException or ArgumentException)
        {
            throw InputException.At(file.Name, Math.Max(1, (e as XmlException)?.LineNumber ?? 1),
                $"this is not well-formed XML. {e.Message} Export the graph again.");
        }
    }

    private GraphFile ReadDocument()
    {
        if (_xml.MoveToContent() != XmlNodeType.Element || _xml.LocalName != "graphml")
            throw Fault($"the document is {Phrase.Quote(_xml.LocalName)}, not 'graphml'. "
                + "Export the graph as GraphML or as an edge list.");
        foreach (string child in Children())
        {
            if (child == "key")
                ReadKey();
            else if (child == "graph")
                ReadGraph(ChooseWeight());
        }

        string[] columns = ["id", .. _nodeKeys.Select(key => Heading.Key(key.Name) == "id" ? key.Ids[0] : key.Name)];
        var graph = _edges.ToFile(_ids);
        if (_nodes.IndexOf(null) is >= 0 and var stranger)
            throw graph.FaultAtVertex(stranger,
                $"no node has the id {Phrase.Quote(_ids[stranger])}. Add the node, or correct the edge.");
        return graph with { Attributes = HeldRows.ToTable(_file.Name, columns, _nodes!, _options) };
    }

    private void ReadKey()
    {
        string id = Attribute("id"), name = _xml.GetAttribute("attr.name") ?? id, domain = _xml.GetAttribute("for") ?? "all";
        string? fallback = null;
        foreach (string child in Children())
            fallback = child == "default" ? Content() : fallback;
        if (domain is "node" or "all" && _nodes.Count == 0)
            Declare(_nodeKeys);
        if (domain is "edge" or "all")
            Declare(_edgeKeys);

        // NetworkX declares an attribute once for each type that it has, such as 2 and 0.5.
        void Declare(List<Key> keys)
        {
            if (keys.Find(key => key.Name == name) is { } same)
                same.Ids.Add(id);
            else
                keys.Add(new Key([id], name, fallback));
        }
    }

    private Key? ChooseWeight()
    {
        if (_options.EdgeWeight is "none")
            return null;
        string[] wanted = _options.EdgeWeight is { } asked ? [Heading.Key(asked)] : EdgeColumns.WeightNames;
        var key = wanted.Select(name => _edgeKeys.Find(key => Heading.Key(key.Name) == name)).FirstOrDefault(key =>
            key is not null);
        if (key is null && _options.EdgeWeight is not null)
            throw Fault($"edges have no attribute {Phrase.Quote(_options.EdgeWeight)}. "
                + $"Choose from {Phrase.List(_edgeKeys.Select(key => key.Name).Append("none"))}.");
        if (_options.EdgeWeight is null && _edgeKeys.Count > 0 && Heading.Key(key?.Name ?? "") != "weight")
        {
            _options.Note(key is null
                ? $"{_file.Name}: all edges have the weight 1. "
                    + $"To use {Phrase.List(_edgeKeys.Select(key => key.Name))}, give --edge-weight."
                : $"{_file.Name}: the attribute {Phrase.Quote(key.Name)} is read as the edges' weights. "
                    + "If it is something else, give --edge-weight none.");
        }

        return key;
    }

    private void ReadGraph(Key? weight)
    {
        foreach (string child in Children())
        {
            if (child == "node")
                ReadNode(weight);
            else if (child == "edge")
                ReadEdge(weight);
            else if (child == "hyperedge")
                throw Fault("a hyperedge has no meaning here. Replace it by edges.");
        }
    }

    private void ReadNode(Key? weight)
    {
        int vertex = Vertex("id");
        if (_nodes[vertex] is not null)
            throw Fault($"a second node has the id {Phrase.Quote(_ids[vertex])}. Give each node its own.");
        string?[] cells = _nodes[vertex] = [_ids[vertex], .. _nodeKeys.Select(key => key.Default)];
        foreach (string child in Children())
        {
            if (child == "graph")
                ReadGraph(weight);
            else if (child == "data" && _xml.GetAttribute("key") is { } id
                && _nodeKeys.FindIndex(key => key.Ids.Contains(id)) is >= 0 and var column)
                cells[column + 1] = Content();
        }
    }

    private void ReadEdge(Key? weight)
    {
        _options.Cancellation.ThrowIfCancellationRequested();
        (int source, int target, long line) = (Vertex("source"), Vertex("target"), Line);
        string? text = weight?.Default;
        foreach (string child in Children())
            text = child == "data" && weight?.Ids.Contains(_xml.GetAttribute("key") ?? "") == true ? Content() : text;
        double value = 1;
        if (text is not null && !Numerals.TryParsePlain(text, out value))
            throw InputException.At(_file.Name, line,
                $"the edge's weight is {Phrase.Quote(text)}. Make it a finite number, or give --edge-weight none.");
        _edges.Add(source, target, value, line);
    }

    private int Vertex(string attribute)
    {
        int vertex = _ids.Add(IdIndex.Checked(Attribute(attribute), _file.Name, Line));
        if (vertex == _nodes.Count)
            _nodes.Add(null);
        return vertex;
    }

    private string Attribute(string name) => _xml.GetAttribute(name) ?? throw Fault($"<{_xml.LocalName}> has no {name}. Add it.");

    /// <summary>Stops on each child element of the current one.</summary>
    private IEnumerable<string> Children()
    {
        int depth = _xml.Depth;
        for (bool open = !_xml.IsEmptyElement; open && Advance() && _xml.Depth > depth;)
        {
            if (_xml.NodeType == XmlNodeType.Element && _xml.Depth == depth + 1)
                yield return _xml.LocalName;
        }
    }

    /// <summary>The text inside the current element, at any depth: yEd keeps a node's label in nested elements.</summary>
    private string Content()
    {
        var text = new System.Text.StringBuilder();
        int depth = _xml.Depth;
        for (bool open = !_xml.IsEmptyElement; open && Advance() && _xml.Depth > depth;)
            text.Append(_xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA ? _xml.Value : "");
        return text.ToString().Trim();
    }

    private bool Advance() => _xml.Depth < Limits.Nesting
        ? _xml.Read()
        : throw Fault($"elements are nested deeper than the limit of {Limits.Nesting}. Flatten the graph.");

    private InputException Fault(string fault) => InputException.At(_file.Name, Line, fault);

    private sealed record Key(List<string> Ids, string Name, string? Default);
}
