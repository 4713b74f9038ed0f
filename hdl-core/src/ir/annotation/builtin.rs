//! The annotations that the standard passes act on, under the classes that Chisel and firtool use.

crate::annotation! {
    /// Don't-touch: no pass removes a signal, instance or memory, or looks through it. On a module, its ports.
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct DontTouch as "firrtl.transforms.DontTouchAnnotation";
}

crate::annotation! {
    /// A comment above a module or a signal.
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Description as "firrtl.DocStringAnnotation" {
        /// The comment.
        pub text as "description": String,
    }
}

crate::annotation! {
    /// Verilog attributes of a module, signal, instance or memory. All but a module are then [`DontTouch`] too.
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Attribute as "firrtl.AttributeAnnotation" {
        /// What stands between `(*` and `*)`, as in `ram_style = "block"`.
        pub text as "description": String,
    }
}

crate::annotation! {
    /// Replaces an instance, or each instance of a module, with its contents.
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Inline as "firrtl.passes.InlineAnnotation";
}

crate::annotation! {
    /// Inlines all that lies under a module.
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Flatten as "firrtl.transforms.FlattenAnnotation";
}

crate::annotation! {
    /// Keeps a module from being merged with another.
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct NoDedup as "firrtl.transforms.NoDedupAnnotation";
}

crate::annotation! {
    /// Lets a module be merged only with those of its group.
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct DedupGroup as "firrtl.transforms.DedupGroupAnnotation" {
        /// The group's name.
        pub group: String,
    }
}

crate::annotation! {
    /// A file that a memory's first words are loaded from.
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct MemoryFile as "firrtl.annotations.MemoryFileInlineAnnotation" {
        /// Its path, for the tool that reads the Verilog.
        pub path as "filename": String,
        /// `h` for hexadecimal digits, which is the default, or `b` for binary ones.
        pub radix as "hexOrBinary": Option<String>,
    }
}

crate::annotation! {
    /// A memory's first words.
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct MemoryValues as "firrtl.annotations.MemoryArrayInitAnnotation" {
        /// The words, from address 0.
        pub values: Vec<num_bigint::BigUint>,
    }
}

crate::annotation! {
    /// The source of an external module, which is written beside the output.
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct BlackBoxInline as "firrtl.transforms.BlackBoxInlineAnno" {
        /// The file's name, without a folder.
        pub name: String,
        /// Its contents.
        pub text: String,
    }
}

crate::annotation! {
    /// A file with the source of an external module, which is copied beside the output.
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct BlackBoxPath as "firrtl.transforms.BlackBoxPathAnno" {
        /// Its path, from the working directory.
        pub path: String,
    }
}

crate::annotation! {
    /// Makes an input a Verilog parameter. It stays on the input, for the back ends.
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Parameter as "hdl.ParameterAnnotation" {
        /// Its bits where an instance does not set it.
        pub default: num_bigint::BigUint,
    }
}
