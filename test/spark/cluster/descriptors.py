"""Prints pyspark's Connect file descriptors, one a line in base64, without importing protobuf or gRPC."""

import ast
import base64
import importlib.util
import pathlib

folder = pathlib.Path(importlib.util.find_spec("pyspark").origin).parent / "sql/connect/proto"
for path in sorted(folder.glob("*_pb2.py")):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "AddSerializedFile":
            print(base64.b64encode(node.args[0].value).decode())
